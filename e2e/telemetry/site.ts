import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { extract } from 'tar';
import { DOCUMENT } from '../support/page.ts';
import { links, module, Project } from '../support/project.ts';
import { builtBy } from '../vite/builders.ts';

const pkg = { dependencies: { '@esmx/router': '^0.1.0' } };

/** An app with no framework. A route's component is a function that gives HTML. */
const APP = `export const app = (router, view) => {
  const html = () => view.state.slots.map((slot) => slot.component?.(view) ?? '').join('');
  return { renderToString: html, mount(el) { el.innerHTML = html(); }, hydration() {}, unmount() {} };
};`;

const SHOP = `import { notFound, redirect } from '@esmx/router';
import { app } from './app.ts';
import { price } from './price.ts';

const onServer = typeof document === 'undefined';
const component = () => '<h1>Shop</h1>';
const widget = () => import('help/widget');
if (onServer && process.env.TICK) setTimeout(function tick() { price('timer'); }, 0);

export default { app, children: [
  { path: 'item/:id', component, loader: async ({ params }) => price(params.id) },
  { path: 'drawn', component: () => price('drawn') },
  { path: 'string', component, loader: () => Promise.reject('out of stock') },
  { path: 'hang', component, loader: () => new Promise(() => {}) },
  { path: 'moved', loader: () => redirect('/shop/item/1') },
  { path: 'gone', loader: () => notFound() },
  { path: 'guarded', component, beforeEnter: () => void price('guarded') },
  { path: 'stray', component, loader: () => void Promise.reject(new RangeError('nobody waits')) },
  { path: 'exit', component, loader: () => process.exit(3) },
  { path: 'chatty', component, loader() {
    console.log('%d items\\nin two lines', 2);
    console.table([{ a: 1 }]);
    console.dir({ b: 2 });
    process.emitWarning('mind the gap');
  } },
  { path: 'widget', component: (view) => '<div data-esmx-app="' + view.embed({ lazy: widget }).id + '"></div>' },
  { path: 'asks', component, loader: async ({ context }) => (await globalThis.ask?.(), (await context.fragment('/blog/1')).html) },
] };`;

const price = (body) => `export function price(id: string): number {\n  ${body}\n}\n`;
const GOOD = price('return id.length;');
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is the remote's code.
const BAD = price('throw new TypeError(`No price for ${id}`);');

const BLOG = `import { app } from './app.ts';

interface Post { title: string }

function find(id: string): Post {
  if (id === 'bad') throw new SyntaxError('No such post');
  return { title: id };
}

export default { app, children: [{ path: ':id', component: () => '<h1>Blog</h1>', loader: ({ params }) => find(params.id) }] };`;

const remote = (name, exports, files, linked = []) =>
  module(name, {
    pkg,
    options: { types: false, modules: { links: links('router', ...linked), exports: [exports] } },
    files: { 'src/app.ts': APP, ...files },
  });

const routes = './src/routes.ts';

const FILES = {
  ...module('router', {
    pkg,
    options: { types: false, modules: { exports: ['pkg:@esmx/router'] } },
  }),
  ...remote('shop', { routes }, { 'src/routes.ts': SHOP, 'src/price.ts': GOOD }, ['help']),
  ...remote('blog', { routes }, { 'src/routes.ts': BLOG }),
  ...remote(
    'help',
    { routes, widget: './src/widget.ts' },
    {
      'src/widget.ts': `export default () => ({ mount() {}, unmount() {}, renderToString: () => Promise.reject('no widget') });`,
      'src/routes.ts': `import { app } from './app.ts';
export default [{ path: '/help', app, component: () => 'Help', loader: () => Promise.reject('no help') }];`,
    },
  ),
  ...module('hub', {
    pkg,
    options: `{
      types: false,
      ...JSON.parse(process.env.LIMITS ?? '{}'),
      modules: { links: ${JSON.stringify(links('router', 'shop', 'blog', 'help'))} },
    }`,
    files: {
      'src/routes.ts': `import help from 'help/routes';
export const routes = [
  { path: '/shop', lazy: () => import('shop/routes') },
  { path: '/blog', lazy: () => import('blog/routes') },
  ...help,
];`,
      'src/entry.client.ts': `import { Router } from '@esmx/router';
import { originOf } from '@esmx/router/origin';
import { routes } from './routes.ts';
const router = new Router({ routes });
router.onError((error) => { window.heard = { ...originOf(error), stack: (error.cause ?? error).stack }; });
router.start().then(() => Object.assign(window, { router, originOf }));`,
      'src/entry.server.ts': `import { Router } from '@esmx/router';
import { routes } from './routes.ts';
export default async (rc) => {
  const { url, req, res } = rc.params;
  if (url === '/entry') throw new Error('The hub is at fault');
  const router = new Router({ routes, req, res, context: { fragment: (url) => rc.esmx.render({ params: { url } }) } });
  await router.replace(url);
  const { html, stream } = await router.renderToStream(rc);
  rc.stream = stream;
  ${DOCUMENT}
};`,
    },
  }),
};

/**
 * A hub with a local remote, `help`, and two in a store: `shop` by Rspack, and `blog` by Vite. The
 * stage `sale` has a `shop` whose `price` throws, and half of the visitors.
 */
export class CanarySite extends Project {
  static async make() {
    const site = new CanarySite(builtBy('vite', FILES, ['blog']), 'telemetry-');
    await site.build('hub');
    site.blog = (await site.esmx('blog', 'publish', '../store')).release;
    site.shop = (await site.esmx('shop', 'publish', '../store')).release;
    site.write({ 'shop/src/price.ts': BAD });
    await site.build('shop');
    const staged = await site.esmx('shop', 'publish', '../store', '--stage', 'sale');
    Object.assign(site, { canary: staged.release, preview: staged.preview });
    await site.esmx('', 'stage', 'store', 'sale', '--share', '50');
    return site;
  }

  async esmx(folder, ...args) {
    const { code, output } = await this.run(folder, [...args, '--json']);
    expect(code, output).toBe(0);
    return JSON.parse(output);
  }

  follow(env = {}, flags = [], hub = 'hub') {
    return this.serve(hub, ['start', '--store', this.path('store'), ...flags], env);
  }

  /** Puts the hub in `old/hub`, beside the router and the server of 0.1.0, which is at `old/core/esmx.mjs`. */
  addOldRelease() {
    const file = path.join(import.meta.dirname, '../promises/0.1.0.tgz');
    this.write({
      'old/core/esmx.mjs': "(await import('@esmx/core/cli')).run(process.argv.slice(2));",
    });
    extract({ file, cwd: this.path('old'), sync: true }, ['router']);
    extract({ file, cwd: this.path('old/core'), sync: true }, ['node_modules']);
    for (const part of ['hub/package.json', 'hub/dist', 'help/dist']) {
      fs.cpSync(this.path(part), this.path('old', part), { recursive: true });
    }
  }
}
