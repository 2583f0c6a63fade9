import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { run } from '../src/index.ts';

let root;
const at = (...parts) => path.join(root, ...parts);
const read = (file) => fs.readFileSync(at(file), 'utf8');

function pack(content) {
  fs.mkdirSync(at('tarballs'), { recursive: true });
  for (const name of fs.readdirSync(new URL('../..', import.meta.url))) {
    fs.writeFileSync(
      at('tarballs', `${name === 'create-esmx' ? '' : 'esmx-'}${name}-0.1.0.tgz`),
      name + content,
    );
  }
}

async function esmx(line, folder = '.') {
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

test('create writes nothing if it would overwrite a file', async () => {
  fs.mkdirSync(at('site'));
  fs.writeFileSync(at('site/package.json'), 'mine');
  expect(await esmx('create site --template html')).toMatch(
    /^failed: \[FILES_EXIST\].*package\.json/,
  );
  expect([fs.readdirSync(at('site')), read('site/package.json')]).toEqual([
    ['package.json'],
    'mine',
  ]);
});

test("a folder's name stays text", async () => {
  await esmx("create Café's<b> --template react");
  expect(JSON.parse(read("Café's<b>/package.json")).name).toBe('cafe-s-b');
});

test.each([
  ['create site', /BAD_USAGE.*--template \(super-app, react/],
  ['create site --template svelte', /"svelte" cannot be/],
  ['create site --template html --from nowhere', /NO_TARBALLS/],
  ['create site --fast', /BAD_USAGE.*--fast/],
  ['add remote blog --framework react', /NO_SITE/],
  ['add remote ../blog --framework react', /cannot name a remote/],
  ["add provider it's", /is not a package/],
])('%s is refused', async (line, words) => {
  expect(await esmx(line)).toMatch(words);
  expect(fs.readdirSync(root)).toEqual(['tarballs']);
});

test('add keeps line endings, and prints what it cannot place', async () => {
  await esmx('create site --template super-app');
  const [options, routes] = ['entry.node.ts', 'routes.ts'].map(
    (name) => `site/modules/hub/src/${name}`,
  );
  fs.writeFileSync(at(options), `\uFEFF${read(options).replaceAll('\n', '\r\n')}`);
  fs.appendFileSync(at(routes), 'const other = {\n  children: [\n  ],\n};\n');
  const before = read(routes);
  expect(await esmx('add remote blog --framework vue2', 'site/modules')).toContain(
    "{ path: 'blog', lazy: () => import('blog/routes') },",
  );
  expect(read(routes)).toBe(before);
  expect(read(options)).toContain("links: {\r\n      'blog': '../blog/dist',\r\n");
  expect(await esmx('add remote blog --framework react', 'site')).toMatch(/FILES_EXIST/);
});

test('upgrade replaces every tarball and every mention of one', async () => {
  await esmx('create site --template super-app');
  const old = fs.readdirSync(at('site/vendor/esmx'));
  expect(await esmx('upgrade', 'site')).toMatch(/already/);
  pack('two');
  expect(await esmx('upgrade', 'site')).toMatch(/Replaced 11/);
  const now = fs.readdirSync(at('site/vendor/esmx'));
  expect(now.filter((name) => !old.includes(name))).toHaveLength(11);
  const texts = ['pnpm-workspace.yaml', 'package.json', 'modules/orders/package.json'].map((name) =>
    read(`site/${name}`),
  );
  expect(new Set(texts.join().match(/[\w.-]+\.tgz/g))).toEqual(new Set(now));
});
