// Writes each package's tarball to tarballs/, then that of the root package, which holds the others.
// As `prepare` it leaves out the last step, which npm is then about to take for a git install.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const isPrepare = process.env.npm_lifecycle_event === 'prepare';
// `npx esmx` inside this repository prepares the root package on every call.
const isNeedless = process.env.ESMX_SKIP_PREPARE || process.env.npm_command === 'exec';
if (isPrepare && isNeedless) process.exit(0);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function npm(...args) {
  const env = { ...process.env, ESMX_SKIP_PREPARE: '1', npm_config_dry_run: 'false' };
  const { status } = spawnSync('npm', args, {
    env,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

npm('run', '--silent', 'build');
rmSync('tarballs', { recursive: true, force: true });
mkdirSync('tarballs');
const pack = ['pack', '--loglevel=error', '--pack-destination=tarballs'];
npm(...pack, ...readdirSync('packages').map((name) => `--workspace=packages/${name}`));
if (!isPrepare) npm(...pack);
