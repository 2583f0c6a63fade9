import fs from 'node:fs';
import { expect, test } from 'vitest';
import { at, esmx, pack, read, root } from './folder.ts';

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
  ['create blog --template remote', /BAD_USAGE.*--store/],
  ['create blog --template remote --store nowhere', /BAD_STORE.*no store\.json/],
  ['create blog --template remote --store=', /Give|cannot be/],
  ['create blog --template react --store nowhere', /--store is for --template remote/],
  ['adopt', /CANNOT_ADOPT.*no package\.json/],
  ['adopt --hub shop', /BAD_USAGE.*--store/],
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
  // As a hub without mounts has it, with two places that the route could go.
  fs.writeFileSync(at(routes), 'const other = {\n  children: [\n  ],\n};\n'.repeat(2));
  const before = read(routes);
  expect(await esmx('add remote blog --framework vue2', 'site/modules')).toContain(
    "{ path: 'blog', lazy: () => import('blog/routes') },",
  );
  expect(read(routes)).toBe(before);
  expect(read(options)).toContain("links: {\r\n      'blog': '../blog/dist',\r\n");
  expect(await esmx('add remote blog --framework react', 'site')).toMatch(/FILES_EXIST/);
});

test('add only links a remote, where the hub takes mounts', async () => {
  await esmx('create site --template super-app');
  const edited = (await esmx('add remote blog --framework react', 'site')).match(/Edited \S+/g);
  expect(edited).toEqual(['Edited modules/hub/src/entry.node.ts.']);
  expect(read('site/modules/blog/src/entry.node.ts')).toContain(
    "mount: { path: '/blog', label: 'Blog' }",
  );

  fs.writeFileSync(at('site/modules/hub/src/routes.ts'), '  children: [\n  ],\n');
  fs.writeFileSync(at('site/modules/hub/src/Shell.tsx'), '  <nav>\n  </nav>\n');
  await esmx('add remote news --framework react', 'site');
  expect(read('site/modules/hub/src/routes.ts')).toContain("import('news/routes')");
  expect(read('site/modules/hub/src/Shell.tsx')).toContain('<RouterLink to="/news">News');
});

test('upgrade replaces every tarball and every mention of one', async () => {
  await esmx('create site --template super-app');
  const old = fs.readdirSync(at('site/vendor/esmx'));
  expect(await esmx('upgrade', 'site')).toMatch(/already/);
  pack('two');
  expect(await esmx('upgrade', 'site')).toMatch(`Replaced ${old.length}`);
  const now = fs.readdirSync(at('site/vendor/esmx'));
  expect(now.filter((name) => !old.includes(name))).toHaveLength(old.length);
  const texts = ['pnpm-workspace.yaml', 'package.json', 'modules/orders/package.json'].map((name) =>
    read(`site/${name}`),
  );
  expect(new Set(texts.join().match(/[\w.-]+\.tgz/g))).toEqual(new Set(now));
});

test("a remote's store stays text, and counts from the remote's folder", async () => {
  fs.mkdirSync(at("it's"));
  fs.writeFileSync(at("it's/store.json"), '{}');
  expect(await esmx("create teams/blog --template remote --store it's")).toContain(
    String.raw`npx esmx publish '../../it'\''s'`,
  );
  expect(read('teams/blog/src/entry.node.ts')).toContain(
    String.raw`location: '../../it\'s', hub: true`,
  );

  await esmx('create news --template remote --store s3://bucket/shop --hub shop --framework vue2');
  expect(read('news/src/entry.node.ts')).toContain("location: 's3://bucket/shop', hub: 'shop'");
  expect(Object.keys(JSON.parse(read('news/package.json')).dependencies)).toEqual(
    expect.arrayContaining(['@aws-sdk/client-s3', 'vue-server-renderer']),
  );
});

test('a site from before @esmx/vite still grows, and gets that package by upgrade', async () => {
  fs.rmSync(at('tarballs/esmx-vite-0.1.0.tgz'));
  await esmx('create site --template super-app');
  expect(await esmx('add remote blog --framework react', 'site')).toMatch(/^Made/);
  pack('two');
  await esmx('upgrade', 'site');
  const [file] = fs.readdirSync(at('site/vendor/esmx')).filter((name) => name.includes('vite'));
  expect(read('site/pnpm-workspace.yaml')).toContain(
    `\n  '@esmx/vite': file:vendor/esmx/${file}\n`,
  );
});
