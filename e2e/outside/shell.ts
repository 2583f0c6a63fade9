import { execFile } from 'node:child_process';
import path from 'node:path';

// As a user's shell has it: none of this run's npm settings, and none of this repository's commands.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_|NODE_ENV|FORCE_COLOR|INIT_CWD)/.test(name),
  ),
);
env.PATH = env.PATH.split(path.delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(path.delimiter);
env.npm_config_prefer_offline = 'true';

/** Runs a command to its end, and gives its output or rejects with it. */
export function sh(cwd, command, ...args) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env }, (error, stdout, stderr) =>
      error
        ? reject(new Error(`${command} ${args.join(' ')}\n${stdout}${stderr}`))
        : resolve(stdout + stderr),
    );
  });
}
