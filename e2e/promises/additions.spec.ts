import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import * as today from '../../packages/import/dist/index.js';
import { links, module, startServer } from '../support/project.ts';
import { bothReleases, deploy, old, REMOTES } from './mix.ts';

const ROUTER = '@esmx/router';
const REACT = '@esmx/router-react';
const VUE = '@esmx/router-vue';

const react = (code) => ({
  'src/routes.tsx': `import { defineReactApp, MicroApp } from '${REACT}';\n${code}`,
});
const vue = (code, files) => ({
  'src/routes.tsx': `import { defineVueApp } from '${VUE}';\n${code}`,
  ...files,
});
const plain = (code) => ({ 'src/routes.tsx': code });

/** Remotes: the package each declares, its files, what it needs 0.1.1 of, and what it links. */
const CASES = {
  'a route with ssr: false, and no import of the router': [
    REACT,
    plain(`export default { children: [{ path: 'a', ssr: false }] };`),
    [ROUTER],
  ],
  "view.head in React's wrap": [
    REACT,
    react(
      `export default { app: defineReactApp({ wrap(all, _, v) { v.head(() => ''); return all; } }) };`,
    ),
    [ROUTER, REACT],
  ],
  "ssr={false} on React's MicroApp": [
    REACT,
    react(`export default { component: () => <MicroApp app="map" ssr={false} /> };`),
    [ROUTER, REACT],
  ],
  "a destructured view in Vue's setup": [
    VUE,
    vue(`export default { app: defineVueApp({ setup: (_, __, { carry }) => carry('a', Date) }) };`),
    [ROUTER, VUE],
  ],
  'a hook in a file of its own': [
    VUE,
    vue(`import { setup } from './setup'; export default { app: defineVueApp({ setup }) };`, {
      'src/setup.ts': `export function setup(app, router, view) { view.carry('a', Date); }`,
    }),
    [ROUTER, VUE],
  ],
  ':ssr="false" in a template': [
    VUE,
    vue(`import Page from './Page.vue'; export default { app: defineVueApp(), component: Page };`, {
      'src/Page.vue': `<script setup>import { MicroApp } from '${VUE}';</script>
        <template><p><MicroApp app="map" :ssr="false" /></p></template>`,
    }),
    [ROUTER, VUE],
  ],
  "the view of compat's defineRemote": [
    VUE,
    plain(`import { defineRemote } from '${VUE}/compat';
      export default defineRemote((hub, view) => make(view));`),
    [ROUTER, VUE],
  ],
  isolateStyles: [REACT, plain(`export default { isolateStyles: true };`), [ROUTER]],
  "a router's options": [
    REACT,
    react(`export default { beforeEnter: (to, from, router) => !!router.options.routes };`),
    [ROUTER],
  ],
  'a guest router': [
    ROUTER,
    plain(`import { defineGuest } from '${ROUTER}/guest'; export default defineGuest(start);`),
    [ROUTER],
  ],
  'the bridge to React Router': [
    REACT,
    plain(
      `import { defineRemote } from '${REACT}/react-router'; export default defineRemote(app);`,
    ),
    [ROUTER, REACT],
  ],
  'the bridge to vue-router 3': [
    VUE,
    plain(`import { defineRemote } from '${VUE}/vue-router-3'; export default defineRemote(app);`),
    [ROUTER, VUE],
  ],
  'an app written by hand': [
    ROUTER,
    plain(`export default { app: (_, place) => ({ count: place.carry('count', () => 1, {}) }) };`),
    [ROUTER],
  ],
  'a bundled adapter': [
    REACT,
    react(`export default { app: defineReactApp({ wrap: (all, _, view) => styled(all, view) }) };`),
    [ROUTER],
    ['router', 'frameworks'],
  ],
  'other uses of the same words, and calls that may find nothing': [
    REACT,
    react(`
      export const others = (axios, hono, lodash, dynamic, useQuery, Slides, view) => [
        axios.head('/a'), hono.head('/a', () => {}), lodash.head([1]), document.head,
        dynamic(() => null, { ssr: false, loading: null }), useQuery('q', { ssr: false, lazy: true }),
        <Slides ssr={false}><p /><p /></Slides>, view.head?.(() => ''), 'view.carry(a, b)',
      ];
      export default {
        app: defineReactApp({ wrap: (all, router) => all }),
        children: [{ path: 'a', ssr: true, head: () => ({}), component: () => <MicroApp app="map" /> }],
      };`),
    [],
  ],
};

let project;

function remote(folder, name, [uses, files, , providers = ['adapters']]) {
  const [framework, builder] =
    uses === VUE ? ['vue', '@esmx/rspack-vue'] : ['react', '@esmx/rspack-react'];
  return module(`new/${folder}`, {
    pkg: {
      name,
      dependencies: { [uses]: '^0.1.0', [framework]: '*' },
      devDependencies: { [builder]: '^0.1.0' },
    },
    options: { modules: { links: links(...providers), exports: [{ routes: './src/routes.tsx' }] } },
    files,
  });
}

test.beforeAll(async () => {
  project = bothReleases();
  const cases = Object.values(CASES);
  for (const [at, each] of cases.entries()) project.write(remote(`case-${at}`, `case-${at}`, each));
  // One that links its own providers is built alone, or it would see the adapters of the others.
  const together = cases.flatMap((each, at) => (each[3] ? [] : `case-${at}`));
  project.write(
    module('new/all', {
      pkg: { name: 'all', devDependencies: { '@esmx/rspack': '*' } },
      options: { modules: { links: links(...together) } },
    }),
  );
  await project.build('new/all');
  for (const [at, each] of cases.entries()) if (each[3]) await project.build(`new/case-${at}`);
});

test.afterAll(() => project.remove());

/** Links a remote with a release's router and adapters, by that release's linker. */
function problems({ link, parseManifest }, release, name) {
  const folders = [`new/${name}`, 'new/frameworks', `${release}/router`, `${release}/adapters`];
  const read = (file) => parseManifest(project.read(file), file);
  const modules = folders.map((folder) => ({
    client: read(`${folder}/dist/client/manifest.json`),
    server: read(`${folder}/dist/server/manifest.json`),
  }));
  return link(name, modules).diagnostics ?? [];
}

for (const [at, [name, [, , needs]]] of Object.entries(CASES).entries()) {
  test(`${name}: ${needs.length > 0 ? 'refused by' : 'linked with'} 0.1.0`, async () => {
    const linker = await import(
      pathToFileURL(project.path('old/node_modules/@esmx/import/dist/index.js'))
    );
    const found = problems(linker, 'old', `case-${at}`);
    expect(found.sort((a, b) => a.cause.length - b.cause.length)).toMatchObject(
      needs.map((each) => ({
        code: 'VERSION_MISMATCH',
        cause: expect.stringMatching(`^It needs ${each} (\\^|>=)0.1.1, `),
        file: expect.stringMatching(/^src\//),
      })),
    );
    expect(problems(today, 'new', `case-${at}`)).toEqual([]);
  });
}

test('a 0.1.0 hub does not start with such a remote, and names the file', async () => {
  project.write(remote('newer', 'orders', CASES["view.head in React's wrap"]));
  await project.build('new/newer');
  const hub = deploy(project, {
    ...old('hub', 'router', 'adapters', ...REMOTES),
    orders: 'new/newer',
  });
  await expect(
    startServer(['dist/index.mjs'], hub).then((server) => server.stop()),
  ).rejects.toThrow(
    /\[VERSION_MISMATCH\] orders: It needs @esmx\/router-react \^0\.1\.1.*\n +File: +src\/routes\.tsx/,
  );
});
