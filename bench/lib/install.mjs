import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { REPO } from './support.mjs';

/** Installs a folder's peers from its lockfile, for that `node`, unless they are there. */
export async function install(folder, node = process.execPath) {
  const cwd = path.join(REPO, folder);
  const lock = fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8');
  const stamp = path.join(cwd, 'node_modules/.installed-lock');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  const env = { ...process.env, PATH: path.dirname(node) + path.delimiter + process.env.PATH };
  const args = ['ci', '--ignore-scripts', '--no-audit', '--no-fund'];
  if (spawnSync('npm', args, { cwd, env, stdio: ['ignore', 2, 2] }).status !== 0)
    throw new Error(`The peers could not be installed. Run "npm ci" in ${folder}/ to see why.`);
  fs.writeFileSync(stamp, lock);
}
