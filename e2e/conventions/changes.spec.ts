import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';
import { DOCUMENT, linked, svg, test } from '../support/page.ts';
import { module, Process, Project, REPO } from '../support/project.ts';

const setsTop = (value) =>
  `export default { plugins: [{ postcssPlugin: 'top', Declaration(each) { each.value = '${value}'; } }] };`;

const files = module('app', {
  options: { types: false },
  files: {
    'tsconfig.json': { extends: './base.json' },
    'base.json': { compilerOptions: { jsxImportSource: 'first' } },
    ...Object.fromEntries(
      ['first', 'second'].flatMap((name) =>
        ['jsx-runtime', 'jsx-dev-runtime'].map((file) => [
          `node_modules/${name}/${file}.js`,
          `export const jsx = () => 'by-${name}', jsxDEV = jsx;`,
        ]),
      ),
    ),
    'src/page.css': 'p { top: 1px; }',
    'src/entry.client.ts': "import './page.css';",
    'src/entry.server.tsx': `export default (rc) => {
      const html = '<p>' + import.meta.env.VITE_WORD + ' ' + <i /> + '</p>';
      ${DOCUMENT}
    };`,
  },
});

/** Each change, and what the site then shows in its page, its styles or /note.txt. */
const CHANGES = [
  [{ '.env': 'VITE_WORD=one' }, '<p>one '],
  [{ '.env.local': 'VITE_WORD=two' }, '<p>two '],
  [{ '.env.local': null }, '<p>one '],
  [{ 'postcss.config.mjs': setsTop('2px') }, 'top:2px'],
  [{ 'postcss.config.mjs': setsTop('3px') }, 'top:3px'],
  [{ 'postcss.config.mjs': null }, 'top:1px'],
  [{ 'base.json': { compilerOptions: { jsxImportSource: 'second' } } }, 'by-second'],
  [{ 'public/note.txt': 'draft' }, 'note=draft'],
  [{ 'public/note.txt': 'final' }, 'note=final'],
  [{ 'public/note.txt': null }, 'note=<!doctype'],
];

function apply(project, change) {
  for (const [name, content] of Object.entries(change)) {
    if (content === null) fs.rmSync(project.path('app', name));
    else project.write({ [`app/${name}`]: content });
  }
}

async function shown({ url }) {
  const get = async (page) => (await fetch(url + page)).text();
  const html = await get('/');
  const css = (await Promise.all(linked(html, 'stylesheet').map(get))).join().replaceAll(' ', '');
  return `${html} ${css} note=${await get('/note.txt')}`;
}

let project;
test.afterEach(() => project.remove());

test('a build follows the files of each convention, and is skipped otherwise', async () => {
  test.setTimeout(400_000);
  project = new Project(files);
  await project.build('app');
  for (const [change, expected] of CHANGES) {
    apply(project, change);
    await project.build('app');
    const server = await project.serve('app');
    expect(await shown(server)).toContain(expected);
    await server.stop();
  }
  apply(project, { '.env': 'VITE_WORD=one\nSECRET=changed', '.env.development': 'VITE_WORD=dev' });
  expect(await project.build('app')).toContain('is unchanged');
  expect(await project.build('app', { VITE_WORD: 'real' })).toContain('app built');
});

test('dev follows the files of each convention', async () => {
  test.setTimeout(400_000);
  project = new Project(files);
  const server = await project.serve('app', ['dev']);
  expect(await shown(server)).toContain('<p>undefined by-first');
  for (const [change, expected] of CHANGES) {
    apply(project, change);
    // Some of them start the hub's server anew.
    await expect.poll(() => shown(server).catch(String), { timeout: 60_000 }).toContain(expected);
  }
});

test('a mistake in one of them is named with its file', async () => {
  project = new Project(files);
  for (const [change, expected] of [
    [{ '.env': Buffer.from('VITE_WORD=caf\xe9', 'latin1') }, /BAD_ENCODING.*VITE_WORD.*\n.*\.env/],
    [{ '.postcssrc.json': { plugins: { absent: {} } } }, /COMPILE_ERROR.*postcssrc\.json.*absent/],
    [
      {
        '.postcssrc': { plugins: ['@tailwindcss/postcss'] },
        'src/page.css': '\np { @apply absent; }',
      },
      /COMPILE_ERROR.*`absent`.*\n.*page\.css/,
    ],
    [{ 'public/a:b.svg': svg('red') }, /BAD_PUBLIC_FILE.*\n.*a:b\.svg/],
  ]) {
    apply(project, change);
    const { code, output } = await project.run('app', ['build']);
    expect([code, output]).toEqual([1, expect.stringMatching(expected)]);
    apply(project, { [Object.keys(change)[0]]: null });
  }
  apply(project, { 'public/entry.css': 'a {}' });
  const server = await project.serve('app', ['dev']);
  await server.waitFor(/BAD_PUBLIC_FILE.*"entry\.css"/);
});

test("a project's own postcss-loader rule does the work, once", async () => {
  project = new Project(
    module('app', {
      pkg: { dependencies: { vue: '^3' } },
      options: `{
        types: false,
        modules: { exports: [{ page: './src/Page.vue' }] },
        devApp: async (esmx) => (await import('@esmx/rspack-vue')).createRspackVue3App(esmx, {
          config({ config, buildTarget }) {
            if (buildTarget !== 'node') config.module.rules.push({ test: /\\.css$/, loader: 'postcss-loader' });
          },
        }),
      }`,
      files: {
        'postcss.config.mjs': `export default { plugins: [{ postcssPlugin: 'count', Once(root) {
          root.walkDecls((each) => { each.value = String(Number(each.value) + 1); });
        } }] };`,
        'src/plain.css': 'a { --plain: 0; }',
        'src/Page.vue':
          '<script setup>\nimport "./plain.css";\n</script>\n<template><a /></template>\n<style scoped>a { --block: 0; }</style>\n<style lang="less">a { --less: 0; }</style>',
      },
    }),
  );
  await project.build('app');
  const [name] = fs
    .readdirSync(project.path('app/dist/client'))
    .filter((each) => each.endsWith('.css'));
  expect(
    project
      .read(`app/dist/client/${name}`)
      .match(/--\w+:\d/g)
      .sort(),
  ).toEqual(['--block:1', '--less:1', '--plain:1']);
});

test('variables are typed, and a project can say more of its own', async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'preserve',
    types: ['@esmx/rspack/types'],
  };
  project = new Project({
    'tsconfig.json': { compilerOptions },
    'env.d.ts': 'interface ImportMetaEnv { readonly VITE_SURE: string }',
    'use.ts': `export const texts: string[] = [import.meta.env.VITE_SURE, import.meta.env.BASE_URL];
      export const pages: Record<string, () => Promise<unknown>> = import.meta.glob('./*.ts');
      import.meta.hot?.accept();
      export const unsure: string = import.meta.env.PUBLIC_OTHER;
      export const secret = import.meta.env.DB_PASSWORD;`,
  });
  const tsc = new Process([path.join(REPO, 'node_modules/typescript/bin/tsc')], project.root);
  await tsc.exited;
  expect(tsc.output.match(/^\S+: error \w+/gm)).toEqual([
    'use.ts(4,20): error TS2322',
    'use.ts(5,45): error TS2339',
  ]);
});

test('JSX for Vue 2 names the package that it needs', async () => {
  // Outside the repository, which has that package.
  project = new Project(
    module('app', {
      pkg: { dependencies: { vue: '^2.7' } },
      options: { types: false, modules: { exports: [{ page: './src/Page.jsx' }] } },
      files: {
        'node_modules/vue': { symlink: 'node_modules/vue2' },
        'node_modules/vue-loader': { symlink: 'node_modules/vue-loader' },
        'node_modules/@esmx': { symlink: 'node_modules/@esmx' },
        'src/Page.jsx': 'export default { render: () => <p /> };',
      },
    }),
  );
  const outside = fs.mkdtempSync(path.join(os.tmpdir(), 'esmx-'));
  fs.cpSync(project.root, outside, { recursive: true });
  const { output } = await project.run(path.relative(project.root, `${outside}/app`), ['build']);
  fs.rmSync(outside, { recursive: true });
  expect(output).toMatch(
    /\[NOT_INSTALLED\] app: .*babel-preset-jsx.*\n.*Page\.jsx[\s\S]*Fix: +Add/,
  );
});
