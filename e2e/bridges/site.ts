import { expect } from '@playwright/test';
import { recipe } from '../render/recipe.ts';
import { test as base, DOCUMENT } from '../support/page.ts';
import { links, module, Project } from '../support/project.ts';
import { GLOBALS, reactMain, serveAlone, VUE_MAIN } from './alone.ts';
import { reactApp } from './react-app.ts';
import { STYLED } from './styled-modules.ts';
import { VUE_APP } from './vue-app.ts';

const any = (...names) => Object.fromEntries(names.map((name) => [name, '*']));
const REACT = any('react', 'react-dom', '@esmx/router', '@esmx/router-react');
const VUE2 = {
  vue: '^2.7',
  'vue-server-renderer': '^2.7',
  ...any('@esmx/router', '@esmx/router-vue'),
};

const options = (linked, exports = []) => ({
  types: false,
  modules: { links: links(...linked), exports },
});
const sources = (...names) => [Object.fromEntries(names.map((name) => [name, `./src/to-${name}`]))];
const packages = (...names) => names.map((name) => `pkg:${name}`);
const installed = (name, as) => ({ [`node_modules/${name}`]: { symlink: `node_modules/${as}` } });

const HUB = {
  'src/entry.server.js': `import { Router } from '@esmx/router';
    import { routes, guard } from './routes';
    ${GLOBALS}
    export default async (rc) => {
      const { url, req, res } = rc.params;
      if (url === '/forget') return void (globalThis.counts = {}, rc.html = 'done');
      const router = new Router({ routes, req, res });
      router.beforeEach(guard);
      await router.replace(url);
      const { html, stream } = await router.renderToStream(rc);
      rc.stream = stream;
      if (url.endsWith('?inline')) rc.cssInlineLimit = 16000;
      ${DOCUMENT}
    };`,
  'src/entry.client.js': `import { Router } from '@esmx/router';
    import { routes, guard } from './routes';
    ${GLOBALS}
    self.serverNodes = [...document.querySelectorAll('[id^=kept]')];
    self.router = new Router({ routes });
    self.seen = [];
    router.beforeEach((to) => (seen.push(to.fullPath), guard(to)));
    router.start();`,
  'src/routes.jsx': `import { defineReactApp, MicroApp, RouterLink, RouterView } from '@esmx/router-react';
    import { Badge } from 'reset/badge';
    import { useEffect, useState } from 'react';
    export const guard = ({ path }) => path.endsWith('/secret') ? (globalThis.verdict ?? '/sign-in') : true;
    function Shell() {
      const [isLive, setLive] = useState(false);
      useEffect(() => setLive(true), []);
      return <><header id="kept-shell" data-live={isLive}>
        {['other', 'reset', 'own', 'leaky'].map((to) => <RouterLink key={to} id={'hub-' + to} to={'/' + to}>{to}</RouterLink>)}
        <Badge /></header><RouterView /></>;
    }
    const page = (content) => ({ component: () => <main id="page">{content}</main> });
    export const routes = [{ path: '/', app: defineReactApp(), component: Shell, head: { title: 'Site' }, children: [
      { path: 'other', ...page('other') },
      { path: 'sign-in', ...page('sign in') },
      { path: 'r6', lazy: () => import('r6/routes') },
      { path: 'r6-data', lazy: () => import('r6/data') },
      { path: 'r7', lazy: () => import('r7/routes') },
      { path: 'r7-data', lazy: () => import('r7/data') },
      { path: 'r7-data-spa', ssr: false, lazy: () => import('r7/data') },
      { path: 'in/:language/r7-data', lazy: () => import('r7/data') },
      { path: 'r8', lazy: () => import('r8/routes') },
      { path: 'r8-data', lazy: () => import('r8/data') },
      { path: 'wouter', lazy: () => import('r7/wouter') },
      { path: 'v2', lazy: () => import('v2/routes') },
      { path: 'v2-spa', ssr: false, lazy: () => import('v2/single') },
      { path: 'v2-shared', lazy: () => import('v2/single') },
      { path: 'v2-beside', app: defineReactApp(), component: () => <><MicroApp lazy={() => import('v2/native')} /><RouterView /></>,
        lazy: () => import('v2/routes') },
      { path: 'reset', isolateStyles: true, lazy: () => import('reset/routes') },
      { path: 'widget', ...page(<MicroApp lazy={() => import('reset/widget')} />) },
      { path: 'own', lazy: () => import('own/routes') },
      { path: 'leaky', lazy: () => import('leaky/routes') },
    ] }];`,
};

const bridge = (
  imports,
  argument,
) => `import { defineRemote } from '@esmx/router-react/react-router';
  import { RouterLink } from '@esmx/router-react';
  ${imports}
  const wrap = (app) => <>{app}<RouterLink id="out" to="/other">out</RouterLink></>;
  export default defineRemote({ ${argument}, wrap });`;

function reactRemote(name, library, range, { linked = [], exports = [], files } = {}) {
  const provider = library === 'react-router' ? 'react-router/dom' : library;
  return module(name, {
    pkg: { dependencies: { ...REACT, [library]: range } },
    options: options(['with-react', ...linked], sources('routes', 'data', ...exports)),
    files: {
      ...reactApp(library),
      'src/main.jsx': reactMain(library, provider),
      'src/to-routes.jsx': bridge("import { App } from './App';", 'component: App'),
      'src/to-data.jsx': bridge("import { routes } from './data';", 'routes'),
      ...files,
    },
  });
}

const vueBridge = (code) => `import { defineRemote } from '@esmx/router-vue/vue-router-3';
  import { createRouter, root } from './app';
  ${code}`;

function files() {
  const styled = Object.entries(STYLED).map(([name, { exports, files }]) =>
    module(name, {
      pkg: { dependencies: REACT },
      options: options(['with-react'], sources(...exports)),
      files,
    }),
  );
  return Object.assign(
    module('base', {
      pkg: { dependencies: any('@esmx/router') },
      options: options([], packages('@esmx/router')),
    }),
    module('with-react', {
      pkg: { dependencies: REACT },
      options: options(['base'], packages('react', 'react-dom', '@esmx/router-react')),
    }),
    // Three majors on one site, all with the adapter that a provider shares. One router is shared too.
    module('with-r7', {
      pkg: { dependencies: { ...REACT, 'react-router': '^7' } },
      options: options(['with-react'], packages('react-router')),
    }),
    module('with-r8', {
      pkg: { dependencies: { ...REACT, 'react-router': '^8' } },
      options: options(['with-react'], packages('react-router')),
      files: installed('react-router', 'react-router8'),
    }),
    reactRemote('r6', 'react-router-dom', '^6'),
    reactRemote('r7', 'react-router', '^7', {
      linked: ['with-r7'],
      exports: ['wouter'],
      files: {
        'src/to-wouter.tsx': recipe('src/routes.tsx', 'docs/guest-routers.md').replace(
          './App',
          './Wouter',
        ),
        'src/Wouter.jsx': `import { Link, Route, useSearch } from 'wouter';
          export const App = () => <div id="kept-app"><Link id="one" href="/users/1?tab=a">one</Link><Link id="secret" href="/secret">secret</Link>
            <main id="page"><Route path="/">home</Route><Route path="/users/:id">{({ id }) => 'user ' + id}</Route> {useSearch()}</main></div>;`,
      },
    }),
    reactRemote('r8', 'react-router', '^8', {
      linked: ['with-r8'],
      files: installed('react-router', 'react-router8'),
    }),
    module('v2', {
      pkg: { dependencies: VUE2 },
      options: options(
        ['base'],
        [
          ...sources('routes', 'single', 'native'),
          ...packages('vue', 'vue-server-renderer', '@esmx/router-vue'),
        ],
      ),
      files: {
        ...installed('vue', 'vue2'),
        ...installed('vue-router', 'vue-router3'),
        ...VUE_APP,
        'src/main.jsx': VUE_MAIN,
        'src/to-routes.js': vueBridge('export default defineRemote(() => root(createRouter()));'),
        'src/to-single.js':
          vueBridge(`const scrollBehavior = (to, from, saved) => saved ?? { x: 0, y: 40 };
          const router = createRouter({ base: '/somewhere', scrollBehavior });
          export default defineRemote(() => {
            const visit = count('visit');
            router.afterEach(() => count('guard of visit ' + visit));
            return root(router);
          });`),
        'src/to-native.js': `import { defineVueApp } from '@esmx/router-vue';
          export default defineVueApp({ component: { render(h) {
            return h('router-link', { attrs: { id: 'kept-native' }, props: { to: '/v2-beside/users' } }, this.$route.path);
          } } });`,
      },
    }),
    ...styled,
    module('hub', {
      pkg: { dependencies: REACT },
      options: options(['with-react', 'r6', 'r7', 'r8', 'v2', ...Object.keys(STYLED)]),
      files: HUB,
    }),
  );
}

/** One site, and its apps as they ran alone, built once for each worker. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const project = new Project(files(), 'bridges-');
      await project.build('hub');
      const server = await project.serve('hub', ['start']);
      const alone = await serveAlone(project, ['r6', 'r7', 'r8', 'v2']);
      await use({ project, server, url: server.url, alone: alone.url });
      alone.stop();
      await project.remove();
    },
    { scope: 'worker', timeout: 900_000 },
  ],
  baseURL: async ({ site }, use) => {
    await fetch(`${site.url}/forget`);
    await use(site.url);
  },
});

/** Loads a page, and waits until its app answers clicks. */
export async function open(page, url) {
  const response = await page.goto(url);
  await isLive(page);
  return response;
}

export const isLive = (page) =>
  page.waitForFunction(() => {
    const el = document.querySelector('#kept-app') ?? document.querySelector('#page');
    return el && Object.keys(el).length > 0;
  });

export const push = (page, to) => page.evaluate((url) => router.push(url).then(() => {}), to);

export const shows = (page, text) => expect(page.locator('#page')).toHaveText(text);
