import path from 'node:path';
import { expect } from '@playwright/test';
import { extract } from 'tar';
import { Process, startServer } from '../support/project.ts';

export const KEY = ['--key', '../key'];
export const TRUST = ['--public-key', '../key.pub'];

/** A fixture: the `esmx` command of 0.1.0, from the archive of that release. */
export async function old({ site }, use) {
  site.write({ 'old/esmx.mjs': "(await import('@esmx/core/cli')).run(process.argv.slice(2));" });
  const file = path.join(import.meta.dirname, '../promises/0.1.0.tgz');
  extract({ file, cwd: site.path('old'), sync: true }, ['node_modules']);
  const bin = site.path('old/esmx.mjs');
  const hubs = [];
  const esmx = async (...args) => {
    const command = new Process([bin, ...args], site.path('shop'));
    expect(await command.exited, command.output).toBe(0);
    return command.output.trim();
  };
  expect(await esmx('--version')).toBe('0.1.0');
  await use({
    esmx,
    deploy: (word) => site.remote('shop', word) && esmx('publish', site.store, ...KEY),
    async follow(store) {
      const args = [bin, 'start', '--store', store, '--poll', '50', ...TRUST];
      hubs.push(await startServer(args, site.path('hub')));
      return hubs.at(-1);
    },
  });
  await Promise.all(hubs.map((hub) => hub.stop()));
}
