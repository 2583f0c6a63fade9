// Brings a clone to the point where its commands run, repeating no step that is done.
// It uses Node alone, because it is what installs everything else.
// Arguments name folders that are installed apart, from a lockfile of their own.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args, cwd = '.') {
  // On Windows npm is a batch file, which only a shell runs.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status } = spawnSync(command, args, { cwd, stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function install(folder) {
  const stamp = `${folder}/node_modules/.esmx-installed`;
  const lock = createHash('sha256')
    .update(readFileSync(`${folder}/package-lock.json`))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  run('npm', [existsSync(`${folder}/node_modules`) ? 'install' : 'ci', '--include=dev'], folder);
  writeFileSync(stamp, lock);
}

// Installing would otherwise pack the tarballs, which only `npm run pack` needs.
process.env.ESMX_SKIP_PREPARE = '1';
for (const folder of ['.', ...process.argv.slice(2)]) install(folder);

// The compiler trusts its notes even when the output is gone.
for (const name of readdirSync('packages')) {
  if (existsSync(`packages/${name}/dist`)) continue;
  rmSync(`packages/${name}/node_modules/.cache/tsbuildinfo`, { force: true });
}
// By path, because the TypeScript 6 that vue-tsc needs may own `.bin/tsc`.
run(process.execPath, ['node_modules/typescript/bin/tsc', '-b']);
run(process.execPath, ['scripts/join-modules.mjs']);
run(process.execPath, ['scripts/shorten-names.mjs']);
