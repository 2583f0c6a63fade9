import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';
import { builtBy, withBuilders } from '../vite/builders.ts';

const tiny = (folder, version) => ({
  [`${folder}/package.json`]: { name: 'tiny', version },
  [`${folder}/index.js`]: `exports.version = '${version}';`,
});
const marked = (json) => `\uFEFF${JSON.stringify(json, null, 2).replaceAll('\n', '\r\n')}`;

// The provider is linked by the hub alone, through a symbolic link that has been hoisted.
const files = {
  ...tiny('node_modules/.pnpm/tiny@2/node_modules/tiny', '2.1.0'),
  ...module('libs', { options: { modules: { exports: ['pkg:tiny', 'pkg:@esmx/core'] } } }),
  ...module('remote', {
    options: `{
      modules: { exports: [{ words: './src/words.ts' }] },
      packs: {
        enable: true,
        packageJson: (esmx, pkg) => ({ ...pkg, description: 'packed ' + esmx.name }),
        onBefore: (esmx, pkg) => console.log('before', pkg.description),
        onAfter: (esmx, pkg, tarball) => console.log('after', tarball.length > 0),
      },
      devApp: async (esmx) => (await import('@esmx/rspack')).createRspackHtmlApp(esmx, {
        definePlugin: { MARK: JSON.stringify(process.env.MARK ?? '') },
      }),
    }`,
    files: {
      'package.json': marked({
        name: 'remote',
        version: '1.0.0',
        dependencies: { tiny: 'npm:tiny@2' },
      }),
      ...tiny('node_modules/dep/node_modules/tiny', '1.0.0'),
      'node_modules/dep/package.json': {
        name: 'dep',
        version: '1.0.0',
        dependencies: { tiny: '^1' },
      },
      'node_modules/dep/index.js': "exports.old = require('tiny').version;",
      'src/words.ts': `import * as tiny from 'tiny';
        import { old } from 'dep';
        export { tiny };
        export const words = ['one' + MARK, old, typeof tiny.probed].join();`,
    },
  }),
  ...module('hub', {
    pkg: { dependencies: { tiny: 'file:../tiny' } },
    options: `{
      modules: { links: { libs: './node_modules/libs/dist', ...${JSON.stringify(links('remote'))} } },
      postBuild() { if (process.env.FAIL) throw new Error('refused'); },
    }`,
    files: {
      'src/entry.server.ts': `import mine from 'tiny';
        import { words, tiny } from 'remote/words';
        export default (rc) => { rc.html = [words, tiny.default === mine].join(); };`,
    },
  }),
};

test.describe.configure({ mode: 'serial' });
let project;
test.beforeAll(() => {
  project = new Project(files);
  project.write({
    'node_modules/tiny': { symlink: project.path('node_modules/.pnpm/tiny@2/node_modules/tiny') },
    'node_modules/libs': { symlink: project.path('libs') },
  });
});
test.afterAll(() => project.remove());

const built = async (env) =>
  [...(await project.build('hub', env)).matchAll(/(\S+) built in/g)].map(([, name]) => name).sort();
const snapshot = (name) =>
  fs
    .readdirSync(project.path(name, 'dist'), { recursive: true })
    .map((file) => [file, fs.statSync(project.path(name, 'dist', file)).mtimeMs]);
async function page() {
  const server = await project.serve('hub');
  const text = await (await fetch(server.url)).text();
  await server.stop();
  return text;
}

test('a hub builds its local modules, which share its providers', async () => {
  const output = await project.build('hub');
  expect(output).toMatch(
    /3\/3 \w+ built in[\s\S]*before packed remote\nafter true[\s\S]*Module +JS +CSS/,
  );
  expect(await page()).toBe('one,1.0.0,undefined,true');
});

test('only what changed is built again', async () => {
  const before = [snapshot('hub'), snapshot('libs')];
  project.write({ 'remote/src/words.ts': project.read('remote/src/words.ts') });
  expect(await built()).toEqual([]);
  project.edit('remote/src/words.ts', 'one', 'two');
  expect(await built()).toEqual(['remote']);
  expect(await built({ MARK: '!' })).toEqual(['remote']);
  expect(await page()).toBe('two!,1.0.0,undefined,true');
  expect([snapshot('hub'), snapshot('libs')]).toEqual(before);
  fs.rmSync(project.path('libs/dist/server'), { recursive: true });
  expect(await built({ MARK: '!' })).toEqual(['libs']);
});

test('a failed compile, link or postBuild leaves every dist whole', async () => {
  const before = ['hub', 'remote'].map(snapshot);
  const source = project.read('remote/src/words.ts');
  for (const [text, env, code] of [
    ['export const = ;', {}, 'COMPILE_ERROR'],
    ['export const other = 1;', {}, 'MISSING_NAME'],
    [source.replace('two', 'three'), { FAIL: '1' }, 'HOOK_FAILED'],
  ]) {
    project.write({ 'remote/src/words.ts': text });
    expect(await project.run('hub', ['build'], env)).toEqual({
      code: 1,
      output: expect.stringContaining(code),
    });
    expect(['hub', 'remote'].map(snapshot)).toEqual(before);
    expect(
      fs.readdirSync(project.path('remote')).filter((name) => name.startsWith('.dist')),
    ).toEqual([]);
  }
});

test('the tarball installs as a module that a hub can link', async () => {
  expect(await built()).toEqual(['remote']);
  const folder = project.path('hub/node_modules/remote');
  fs.mkdirSync(folder, { recursive: true });
  execFileSync(
    'tar',
    ['xzf', project.path('remote/dist/versions/latest.tgz'), '--strip-components=1'],
    { cwd: folder },
  );
  expect(JSON.parse(project.read('hub/node_modules/remote/package.json')).description).toBe(
    'packed remote',
  );
  fs.rmSync(project.path('remote'), { recursive: true });
  project.edit('hub/src/entry.node.ts', '../remote/dist', './node_modules/remote/dist');
  expect(await built()).toEqual(['hub']);
  expect(await page()).toBe('three,1.0.0,undefined,true');
});

for (const [builder, file] of withBuilders(['src/props.d.ts', 'contracts/props.d.ts'])) {
  test(`${file}, which a Vue component takes its props from, is an input of ${builder}`, async () => {
    const own = new Project(
      builtBy(
        builder,
        module('hub', {
          pkg: { dependencies: { vue: '^3.5.0' } },
          options: { types: false },
          files: {
            'src/entry.client.ts': "import App from './App.vue';\nconsole.log(App);",
            [file]: 'export interface Props { firstProp: string }',
            'src/App.vue': `<script setup lang="ts">import type { Props } from '../${file.replace('.d.ts', '')}';
          defineProps<Props>();</script><template><p /></template>`,
          },
        }),
      ),
    );
    const scripts = async () => {
      await own.build('hub');
      const { chunks } = JSON.parse(own.read('hub/dist/client/manifest.json'));
      return chunks.entry.js.map((file) => own.read(`hub/dist/client/${file}`)).join();
    };
    const before = await scripts();
    own.edit(`hub/${file}`, 'firstProp', 'secondProp');
    const after = await scripts();
    await own.remove();
    expect([before.includes('firstProp'), after.includes('secondProp')]).toEqual([true, true]);
  });
}
