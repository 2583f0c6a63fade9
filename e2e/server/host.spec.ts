import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';

/** A package that says whose copy it is, and by which condition it was loaded. */
function installed(name, owner) {
  const folder = `node_modules/${name}`;
  return {
    [`${folder}/package.json`]: { name, exports: { import: './a.mjs', require: './a.cjs' } },
    [`${folder}/a.mjs`]: `export default '${owner} import';`,
    [`${folder}/a.cjs`]: `module.exports = '${owner} require';`,
  };
}

let project;
test.afterEach(() => project.remove());

test("an external package is the module's own, or else the hub's, wherever releases are kept", async () => {
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'esmx-cache-'));
  project = new Project({
    ...module('hub', {
      options: { types: false, store: { cache }, modules: { links: links('shop') } },
      files: {
        ...installed('addon', 'hub'),
        ...installed('@team/tool', 'hub'),
        'src/entry.server.ts': `import { words } from 'shop/page';
          export default (rc) => { rc.html = words.join(); };`,
      },
    }),
    ...module('shop', {
      options: `{ types: false, modules: { exports: [{ page: { client: false, server: './src/page.js' } }] },
        devApp: async (esmx) => (await import('@esmx/rspack')).createRspackHtmlApp(esmx, {
          config({ config }) {
            config.externals.unshift(({ request, dependencyType }, done) => done(null,
              /^(addon|@team)/.test(request) ? (dependencyType === 'esm' ? 'module ' : 'node-commonjs ') + request : undefined));
          },
        }) }`,
      files: {
        ...installed('addon', 'shop'),
        'src/old.cjs': `module.exports = [require('addon'), require('@team/tool')];`,
        'src/page.js': `import addon from 'addon'; import tool from '@team/tool'; import old from './old.cjs';
          export const words = [addon, tool, ...old];`,
      },
    }),
  });
  const wordsOf = async (...flags) =>
    (await fetch((await project.serve('hub', ['start', ...flags])).url)).text();
  try {
    await project.build('hub');
    expect(await wordsOf()).toBe('shop import,hub import,shop require,hub require');

    const store = project.path('store');
    expect((await project.run('shop', ['publish', store])).code).toBe(0);
    project.write(
      Object.fromEntries(
        Object.entries(installed('addon', 'stray')).map(([file, content]) => [
          path.relative(project.root, path.join(cache, file)),
          content,
        ]),
      ),
    );
    expect(await wordsOf('--store', store)).toBe('hub import,hub import,hub require,hub require');
  } finally {
    fs.rmSync(cache, { recursive: true, force: true });
  }
});

test('Vue 2 knows that it is on a server before its renderer has loaded', async () => {
  project = new Project(
    module('hub', {
      pkg: { dependencies: { vue: '^2' } },
      options: { types: false },
      files: {
        'node_modules/vue': { symlink: 'node_modules/vue2' },
        'src/entry.server.ts': `import Vue from 'vue';
          const { $isServer } = Vue.prototype;
          export default (rc) => { rc.html = String($isServer); };`,
      },
    }),
  );
  await project.build('hub');
  expect(await (await fetch((await project.serve('hub')).url)).text()).toBe('true');
});
