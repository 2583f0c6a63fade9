import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of Node 24. It is installed apart, so that it never takes the place of `node` in scripts. */
export function node24() {
  const prefix = fileURLToPath(new URL('../node_modules/.cache/node-24', import.meta.url));
  const name = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;
  const node = path.join(prefix, 'node_modules', name, 'bin/node');
  if (!existsSync(node))
    execFileSync('npm', ['install', '--prefix', prefix, `${name}@24`], { stdio: ['ignore', 2, 2] });
  return node;
}
