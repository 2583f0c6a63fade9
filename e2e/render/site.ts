import { expect } from '@playwright/test';
import { test as base } from '../support/page.ts';
import { links, module, Project } from '../support/project.ts';
import { CLIENT_ONLY } from './client-only-pages.ts';
import { REACT_PAGES } from './react-pages.ts';
import { COMPAT_PAGES, VUE_PAGES } from './vue-pages.ts';
import { VUE2_OPTIONS, VUE2_PAGES } from './vue2-pages.ts';

const any = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
const REACT = any('react', 'react-dom', '@esmx/router', '@esmx/router-react');
const VUE = any('vue', '@esmx/router', '@esmx/router-vue');

const options = (linked, exports) => ({
  types: false,
  modules: { links: links(...linked), exports },
});
const ROUTES = [{ routes: './src/routes' }];
const WITH_WIDGET = [...ROUTES, { widget: './src/widget' }];

/** A gate holds server code until a test opens it. What passes is counted by its name. */
const SERVER = `import { Router } from '@esmx/router';
  import { routes } from './routes';
  const gates = new Map();
  const entryOf = (name) => {
    const entry = gates.get(name) ?? { count: 0 };
    entry.promise ??= new Promise((open) => { entry.open = open; });
    return gates.set(name, entry).get(name);
  };
  globalThis.gate = (name) => { if (name) return entryOf(name).count++, entryOf(name).promise; };
  globalThis.count = (name) => ++entryOf(name).count;

  export default async (rc) => {
    const { url, req, res } = rc.params;
    const [, verb, name] = url.split('/');
    if (verb === 'open') entryOf(name).open();
    if (verb === 'open' || verb === 'count') return void (rc.html = String(entryOf(name).count));

    rc.nonce = 'n0nce';
    res.setHeader('content-security-policy', "script-src 'nonce-n0nce' 'strict-dynamic'; " +
      "style-src 'self' 'nonce-n0nce'; style-src-attr 'unsafe-inline'");
    const router = new Router({ routes, req, res });
    router.onError((error) => console.log('onError: ' + error.message));
    await router.replace(url);
    // A hub of the oldest kind has its own title, and asks the router for nothing but the HTML.
    const isBare = url.includes('bare');
    const { html, stream } = await router.renderToStream(isBare ? { nonce: rc.nonce, complete: true } : rc);
    rc.stream = stream;
    rc.html = '<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,">' +
      (isBare ? '<title>Bare</title>' : router.renderHead()) + rc.preload() + rc.css() +
      '</head><body><div id="app">' + html + '</div><aside id="modals"></aside>' +
      rc.importmap() + rc.moduleEntry() + rc.modulePreload() + '</body></html>';
  };`;

const HUB = {
  'src/entry.server.js': SERVER,
  'src/entry.client.js': `import { Router } from '@esmx/router';
    import { routes } from './routes';
    self.gate = () => {};
    self.counts = {};
    self.count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
    self.serverNodes = [...document.querySelectorAll('[id^=kept]')];
    self.router = new Router({ routes });
    router.start();`,
  'src/routes.jsx': `import { defineReactApp, MicroApp, RouterView } from '@esmx/router-react';
    import { useEffect, useState } from 'react';
    import joining, { User } from 'reacts/joining';
    function Shell() {
      const [isLive, setLive] = useState(false);
      useEffect(() => setLive(true), []);
      return <div><nav id="kept-shell" data-live={isLive}>Shell</nav><div id="in-shell" /><User value="ada"><RouterView /></User></div>;
    }
    const page = (content) => ({ component: () => content });
    export const routes = [{
      path: '/', app: defineReactApp(), component: Shell, head: { title: 'Site' },
      children: [
        { path: '', ...page(<h1>Home</h1>), head: { title: 'Home' } },
        { path: 'r', lazy: () => import('reacts/routes') },
        { path: 'joining', ...joining },
        { path: 'v', lazy: () => import('vues/routes') },
        { path: 'old', lazy: () => import('old/routes') },
        { path: 'c', lazy: () => import('compat/routes') },
        { path: 'spa', ssr: false, placeholder: '<p id="wait">Wait</p>', lazy: () => import('spa/routes') },
        { path: 'own', lazy: () => import('spa/own') },
        { path: 'joined', ssr: false, loader: () => count('joined'), beforeEnter: () => void count('guard'),
          asyncComponent: () => import('./Joined') },
        { path: 'widgets', ...page(<>
          <MicroApp lazy={() => import('reacts/widget')} /><MicroApp lazy={() => import('vues/widget')} />
          <MicroApp ssr={false} placeholder="<i>Soon</i>" lazy={() => import('spa/widget')} /></>) },
        { path: '*', ...page(<h1>Missing</h1>), statusCode: 404 },
      ],
    }];`,
  'src/Joined.jsx': `import { useLoaderData } from '@esmx/router-react';
    const width = window.innerWidth;
    export default () => <h1>Joined {useLoaderData()} {width > 0 && 'wide'}</h1>;`,
};

const provider = (name, pkg, linked, exports) => ({
  ...module(name, {
    pkg,
    options: options(
      linked,
      exports.map((each) => `pkg:${each}`),
    ),
  }),
});

function files() {
  const vue = (name, pages, exports) =>
    module(name, { pkg: VUE, options: options(['with-vue'], exports), files: pages });
  return {
    node_modules: { symlink: 'examples/real-libraries/node_modules' },
    ...provider('base', any('@esmx/router'), [], ['@esmx/router']),
    ...provider('with-react', REACT, ['base'], ['react', 'react-dom', '@esmx/router-react']),
    ...provider('with-vue', VUE, ['base'], ['vue', '@esmx/router-vue', '@esmx/router-vue/compat']),
    ...module('reacts', {
      pkg: REACT,
      options: options(['with-react'], [...WITH_WIDGET, { joining: './src/joining' }]),
      files: REACT_PAGES,
    }),
    ...vue('vues', VUE_PAGES, WITH_WIDGET),
    ...module('old', {
      pkg: { dependencies: { vue: '^2.7', 'vue-server-renderer': '^2.7', '@esmx/router': '*' } },
      options: VUE2_OPTIONS,
      files: VUE2_PAGES,
    }),
    ...vue('compat', COMPAT_PAGES, ROUTES),
    ...vue('spa', CLIENT_ONLY, [...WITH_WIDGET, { own: './src/own' }]),
    ...module('hub', {
      pkg: REACT,
      options: options(['with-react', 'reacts', 'vues', 'compat', 'old', 'spa']),
      files: HUB,
    }),
  };
}

let made = 0;

/** One site with real libraries, built once for each worker. */
export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const project = new Project(files(), 'render-');
      await project.build('hub');
      const server = await project.serve('hub', ['start']);
      await fetch(server.url);
      await use({ project, server, url: server.url });
      await project.remove();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  baseURL: ({ site }, use) => use(site.url),
  /** A name of this test's own, for a gate or a count on the server. */
  gate: async ({ site }, use) => {
    const name = `g${made++}`;
    const ask = async (verb, of) => Number(await (await fetch(`${site.url}/${verb}/${of}`)).text());
    await use({
      name,
      open: (suffix = '') => ask('open', name + suffix),
      count: (suffix = '') => ask('count', name + suffix),
    });
  },
  /** A page with scripts off. */
  plain: async ({ browser, site }, use) => {
    const context = await browser.newContext({ javaScriptEnabled: false, baseURL: site.url });
    await use(await context.newPage());
    await context.close();
  },
});

export const shellIsLive = (page) =>
  expect(page.locator('#kept-shell')).toHaveAttribute('data-live', 'true');

export async function open(page, url) {
  const response = await page.goto(url);
  await shellIsLive(page);
  return response;
}

export const push = (page, to) => page.evaluate((url) => router.push(url).then(() => {}), to);

/** Clicks until the text changes, which shows that its app runs. */
export const expectAlive = (locator) =>
  expect(async () => {
    const before = await locator.textContent();
    await locator.click();
    await expect(locator).not.toHaveText(before, { timeout: 500 });
  }).toPass();

/** Elements whose id begins with `kept` must have been hydrated, and not made anew. */
export async function expectServerNodesKept(page) {
  const lost = () => serverNodes.filter((node) => !node.isConnected).map((node) => node.id);
  expect(await page.evaluate(lost)).toEqual([]);
}

/** Loads a page whose late parts come before its script runs, or after the shell has hydrated. */
export async function openStreamed(page, url, gate, order) {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/hub\/entry/, (route) => held.then(() => route.continue()));
  await page.goto(url, { waitUntil: 'commit' });
  await expect(page.locator('[data-esmx-await$=pending]').first()).toBeAttached();
  if (order === 'after') {
    release();
    await shellIsLive(page);
  }
  await gate.open();
  if (order === 'before') await expect(page.locator('[data-esmx-await$=pending]')).toHaveCount(0);
  release();
  await shellIsLive(page);
}
