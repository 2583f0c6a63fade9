// Gives each test an empty folder, with stand-ins for the tarballs, and the command to run in it.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { run } from '../src/index.ts';

export let root;
export const at = (...parts) => path.join(root, ...parts);
export const read = (file) => fs.readFileSync(at(file), 'utf8');

export function pack(content) {
  fs.mkdirSync(at('tarballs'), { recursive: true });
  for (const name of fs.readdirSync(new URL('../..', import.meta.url))) {
    fs.writeFileSync(
      at('tarballs', `${name === 'create-esmx' ? '' : 'esmx-'}${name}-0.1.0.tgz`),
      name + content,
    );
  }
}

export async function esmx(line, folder = '.') {
  const said = [];
  for (const method of ['log', 'error'])
    vi.spyOn(console, method).mockImplementation((text) => said.push(text));
  await run(line.split(' '), { cwd: at(folder), tarballs: at('tarballs') });
  const failed = process.exitCode === 1;
  process.exitCode = 0;
  return `${failed ? 'failed: ' : ''}${said.join().trim()}`;
}

beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-create-'));
  pack('one');
});
afterEach(() => fs.rmSync(root, { recursive: true }));
