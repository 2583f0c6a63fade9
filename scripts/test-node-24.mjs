// Runs the server tests again, with the builds and servers on Node 24.
import { execFileSync } from 'node:child_process';
import { node24 } from './node-24.mjs';

const node = node24();
console.log(`The server tests on Node ${execFileSync(node, ['--version'])}`);
const env = { ...process.env, ESMX_TEST_NODE: node };
const run = (...args) =>
  execFileSync('npx', ['playwright', 'test', ...args], { stdio: 'inherit', env });
run('e2e/server');
// Those that rest on what differs between Node's versions: its cluster, its loader, and React Router 8.
const chosen =
  'default server|stops answering|servers and signals|only if it has opted in|r8-data: (the server|a form|it hydrates)';
run('e2e/deploy/supervise.spec.ts', 'e2e/mounts/store.spec.ts', 'e2e/bridges', '-g', chosen);
