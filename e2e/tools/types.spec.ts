import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { DOCUMENT } from '../support/page.ts';
import { ESMX, links, module, Process, Project, REPO } from '../support/project.ts';
import { hubModule, tsconfig, typesSite, vueSite } from './types-site.ts';

const SEVEN = path.join(REPO, 'node_modules/typescript/lib/tsc.js');
const SIX = path.join(REPO, 'node_modules/@typescript/typescript6/lib/tsc.js');

let project: Project;
test.afterEach(() => project.remove());

/** The errors of a module's own type check. */
async function check(folder, compiler = [SEVEN]) {
  const run = new Process([...compiler, '-p', '.'], project.path(folder));
  const code = await run.exited;
  expect(code === 0, run.output).toBe(run.output === '');
  return run.output;
}

async function types(folder = 'hub') {
  const { code, output } = await project.run(folder, ['types']);
  expect(code, output).toBe(0);
  return output;
}

function textOf(folder) {
  const names = fs.readdirSync(project.path(folder), { recursive: true });
  return names
    .filter((name) => /\.(ts|json)$/.test(name))
    .map((name) => project.read(`${folder}/${name}`))
    .join('\n');
}

test('a fresh clone gets types with no build, and a changed type fails the check', async () => {
  project = new Project(typesSite, 'types é ');
  expect(await check('hub')).toContain("Cannot find module 'remote/api'");
  await types();
  expect(await check('hub')).toBe('');
  expect(await check('hub', [SIX])).toBe('');
  expect(fs.existsSync(project.path('base/dist'))).toBe(false);
  expect(fs.existsSync(project.path('outside.d.ts'))).toBe(false);

  project.edit('base/src/model/money.d.ts', 'number', 'bigint');
  await types();
  // Line 8 reads `price`, which the untouched remote infers from the changed type.
  expect(await check('hub')).toContain('src/use.ts(8,');
});

test('artifacts carry their types to a consumer that has no source', async () => {
  project = new Project(typesSite);
  await project.build('remote');
  expect(textOf('base/dist/types')).not.toMatch(/PRIVATE-TYPE|\.scratch|cart\.css/);

  const stamp = () => fs.statSync(project.path('base/node_modules/.cache/esmx/types.json')).mtimeMs;
  const before = stamp();
  // As an install does.
  fs.rmSync(project.path('base/node_modules/esmx-types'), { recursive: true });
  expect(await project.build('remote')).toContain('remote is unchanged');
  expect(stamp()).toBe(before);

  // A type error fails no build, and the new type reaches a module whose source is unchanged.
  project.edit('base/src/model/money.d.ts', 'number', 'bigint');
  await project.build('remote');
  expect(textOf('remote/dist/types')).toContain('price: bigint');
  project.edit('base/src/model/money.d.ts', 'bigint', 'number');
  await project.build('remote');

  for (const name of ['base', 'remote']) {
    fs.cpSync(project.path(name, 'dist'), project.path('built', name, 'dist'), { recursive: true });
    fs.rmSync(project.path(name), { recursive: true });
  }
  project.write(hubModule({ remote: '../built/remote/dist' }));
  await types();
  expect(await check('hub')).toBe('');
});

test('components of Vue 3 and Vue 2.7 keep their props, each on its own Vue', async () => {
  project = new Project(vueSite);
  await types();
  expect(await check('hub')).toBe('');
  const vueTsc = ['-e', `require('vue-tsc').run(${JSON.stringify(SIX)})`, '--', 'vue-tsc'];
  expect(await check('two', [...vueTsc, '--skipLibCheck'])).toBe('');
});

const pair = (files, options = {}) => ({
  ...module('remote', {
    options: { ...options, modules: { exports: [{ api: './src/api.ts' }] } },
    files: { 'tsconfig.json': tsconfig(), 'src/api.ts': 'export const n = 1;', ...files },
  }),
  ...module('hub', {
    options: { modules: { links: links('remote') } },
    files: {
      'tsconfig.json': tsconfig(),
      'src/use.ts': "import { n } from 'remote/api';\nexport const count: number = n;",
      'src/entry.server.ts': `export default async (rc: any) => { const html = 'up'; ${DOCUMENT} };`,
    },
  }),
});

test('`types: false` takes the types away, and leaves installed ones alone', async () => {
  project = new Project(pair({}));
  project.write({ 'hub/node_modules/@types/other/package.json': { name: '@types/other' } });
  await project.build('hub');
  expect(await check('hub')).toBe('');
  project.write(pair({}, { types: false }));
  await project.build('hub');
  expect(fs.existsSync(project.path('remote/dist/types'))).toBe(false);
  expect(fs.readdirSync(project.path('hub/node_modules/@types'))).toEqual(['hub', 'other']);
});

test('an export with no declarations is reported, and fails `types` but not `build`', async () => {
  const api = 'export const Hidden = class { private id = 1; };';
  project = new Project(pair({ 'src/api.ts': api }));
  expect(await project.build('remote')).toMatch(/TYPES_FAILED.*src\/api\.ts[\s\S]*TS4094/);
  expect(await project.run('remote', ['types'])).toMatchObject({ code: 1 });
});

test('without TypeScript a module builds, and says so once', async () => {
  project = new Project();
  // Outside the repository, where no TypeScript is to be found.
  const root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-types-'));
  try {
    project.write({
      ...pair({}),
      'remote/node_modules/@esmx/rspack': { symlink: 'packages/rspack' },
    });
    fs.cpSync(project.path('remote'), root, { recursive: true });
    const notices = [];
    for (const _ of [1, 2]) {
      const build = new Process([ESMX, 'build'], root);
      expect(await build.exited, build.output).toBe(0);
      notices.push(build.output.match(/NO_TYPESCRIPT/g)?.length ?? 0);
    }
    expect(notices).toEqual([1, 0]);
  } finally {
    fs.rmSync(root, { recursive: true });
  }
});

test('dev writes types after the first page, and follows a file of types alone', async () => {
  project = new Project(
    pair({
      'src/api.ts': "import type { N } from './n.ts';\nexport const n = JSON.parse('1') as N;",
      'src/n.ts': 'export type N = number;',
    }),
  );
  const server = await project.serve('hub', ['dev']);
  expect((await fetch(server.url)).status).toBe(200);
  await expect.poll(() => check('hub')).toBe('');
  project.edit('remote/src/n.ts', 'number', 'string');
  await expect.poll(() => check('hub')).toContain("'string' is not assignable to type 'number'");
});
