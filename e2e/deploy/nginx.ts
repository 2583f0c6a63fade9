import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { install } from '../../scripts/apt.mjs';
import { EXAMPLE } from '../support/example.ts';

const NGINX = '/usr/sbin/nginx';
const isRoot = process.getuid?.() === 0;

/** Runs the example's configuration in `prefix`, changed only in its ports. */
export async function startNginx(prefix, ports) {
  if (!fs.existsSync(NGINX)) install(['nginx']);
  const file = path.join(prefix, 'nginx.conf');
  const text = fs.readFileSync(path.join(EXAMPLE, 'deploy/nginx.conf'), 'utf8');
  fs.writeFileSync(
    file,
    text.replace(/(?<=127\.0\.0\.1:)\d+/g, (port) => ports[port]),
  );
  // Started by root, its workers would be a user who cannot enter the test's folder.
  const user = isRoot ? ['-g', 'user root;'] : [];
  const child = spawn(NGINX, ['-p', prefix, '-c', file, '-e', 'stderr', ...user], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  child.stderr.on('data', (chunk) => {
    output += chunk;
  });
  const exited = once(child, 'close');
  const status = () =>
    fetch(`http://127.0.0.1:${ports[8081]}/store.json`).then(
      (response) => response.status,
      () => output,
    );
  const stop = () => child.kill('SIGTERM') && exited;
  await expect
    .poll(status, { intervals: [50] })
    .toBe(200)
    .catch(async (error) => {
      await stop();
      throw error;
    });
  return { stop };
}
