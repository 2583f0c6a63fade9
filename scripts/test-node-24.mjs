// Runs the server tests again, with the builds and servers on Node 24.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

// Installed apart, so that it never takes the place of `node` in the workspace's scripts.
const prefix = path.resolve('node_modules/.cache/node-24');
const name = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;
const node = path.join(prefix, 'node_modules', name, 'bin/node');
if (!existsSync(node))
  execFileSync('npm', ['install', '--prefix', prefix, `${name}@24`], { stdio: 'inherit' });

console.log(`The server tests on Node ${execFileSync(node, ['--version'])}`);
const env = { ...process.env, ESMX_TEST_NODE: node };
const run = (...args) =>
  execFileSync('npx', ['playwright', 'test', ...args], { stdio: 'inherit', env });
run('e2e/server');
// Those that rest on what differs between Node's versions: its cluster, its loader, and React Router 8.
const chosen =
  'default server|stops answering|servers and signals|only if it has opted in|r8-data: (the server|a form|it hydrates)';
run('e2e/deploy/supervise.spec.ts', 'e2e/mounts/store.spec.ts', 'e2e/bridges', '-g', chosen);
