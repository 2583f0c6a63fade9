import { links, module } from '../support/project.ts';

/** `SERVER` chooses what serves the site, and `LIMITS` holds its options. */
const SERVER = `import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import compression from 'compression';
import express from 'express';

export function server(esmx) {
  const render = async (req, res, params = { url: req.url, req, res }) => {
    res.end((await esmx.render({ params })).html);
  };
  const api = {
    '/api/open': (req, res) => res.end(process.emit('open') + ''),
    '/api/waiting': (req, res) => res.end(process.listenerCount('open') + ''),
    '/api/fragment': (req, res) => render(req, res, { url: '/gate/free' }),
  };
  const withApi = (rest) => (req, res) =>
    esmx.middleware(req, res, () => (api[req.url] ?? rest)(req, res));
  const servers = {
    handler: () => createServer(withApi(esmx.handler)),
    render: () => createServer(withApi(render)),
    express: () => createServer(express().use(compression()).use(withApi(esmx.handler))),
    http2: () => createHttp2Server(withApi(esmx.handler)),
  };
  servers[process.env.SERVER ?? 'handler']().listen(process.env.PORT, '127.0.0.1');
}`;

const ROUTES = `import { createFetch } from '@esmx/fetch';
import { redirect } from '@esmx/router';
import { Await, defineReactApp, MicroApp, RouterLink, RouterView, useLoaderData } from '@esmx/router-react';

const onServer = typeof document === 'undefined';
const hang = () => (onServer ? new Promise(() => {}) : undefined);
const gate = () => new Promise((open) => process.setMaxListeners(0).once('open', () => open('opened')));
const tell = (route, { signal }) => {
  console.log('waiting ' + route.fullPath);
  signal.addEventListener('abort', () => console.log('aborted ' + route.fullPath));
};
const says = (text) => () => <h1>{text}</h1>;
const Data = () => <h1>{useLoaderData()}</h1>;
const Late = () => <Await value={useLoaderData().late} fallback="Loading">{(text) => <h1>{text}</h1>}</Await>;
const widgets = { own: () => import('./widget.ts'), linked: () => import('widgets/clock') };

export const routes = [{
  path: '/',
  app: defineReactApp(),
  component: () => <><nav><RouterLink to="/">Shell</RouterLink></nav><RouterView /></>,
  errorComponent: ({ error, retry }) => <button onClick={retry}>{'Status ' + error.status}</button>,
  children: [
    { path: '', component: says('Home') },
    { path: 'hang/loader', component: says('Loaded'), loader: (...args) => onServer ? (tell(...args), hang()) : 1 },
    { path: 'hang/guard', component: says('Guarded'), beforeEnter: hang },
    { path: 'hang/import', lazy: () => import('./stuck.ts') },
    { path: 'gate/free', component: says('Free'), loader: tell },
    { path: 'gate/shut', component: Data, loader: gate },
    { path: 'gate/own', component: Data, loader: async ({ req }) =>
      (await gate(), await createFetch().get('/api/fragment', { req, responseType: 'text', retry: 0, timeout: 300_000 })).data.includes('Free') && 'Fragment' },
    { path: 'busy', component: says('Busy'), loader() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
      globalThis.busy = (globalThis.busy ?? 0) + 1;
    } },
    { path: 'busy/count', component: Data, loader: () => 'Rendered ' + (globalThis.busy ?? 0) },
    { path: 'other', component: Data, loader: gate },
    { path: 'late', component: Late, loader: (...args) => (tell(...args), { late: gate() }) },
    { path: 'enter', loader({ res }) { res.setHeader('set-cookie', 'user=ann'); redirect('/account'); } },
    { path: 'account', component: Data,
      beforeEnter: ({ req }) => !onServer || /user=ann/.test(req.headers.cookie) || '/',
      loader: () => (console.log('account loaded'), 'Account') },
    { path: 'cached', component: says('Cached'), loader: ({ res, query }) => void res.setHeader(query.name, query.value) },
    { path: 'widget', lazy: async () => Object.entries(widgets).map(([name, lazy]) =>
      ({ path: name, component: () => <MicroApp lazy={lazy} /> })) },
  ],
}];`;

const widget = (text) =>
  `export default () => ({ mount(el) { el.innerHTML = '<output>${text}</output>'; }, unmount() {}, renderToString: () => '' });`;

/** A hub on the router, whose server entry is written as it was for 0.1.0. */
export const routedSite = {
  ...module('router', {
    pkg: { dependencies: { '@esmx/router': '^0.1.0' } },
    options: { types: false, modules: { exports: ['pkg:@esmx/router'] } },
  }),
  ...module('widgets', {
    options: { types: false, modules: { exports: [{ clock: './src/clock.ts' }] } },
    files: { 'src/clock.ts': widget('linked widget') },
  }),
  ...module('hub', {
    pkg: { dependencies: { '@esmx/router': '^0.1.0', react: '^19.0.0' } },
    options: `{
      types: false,
      modules: { links: ${JSON.stringify(links('router', 'widgets'))} },
      server: async (esmx) => (await import('./server.ts')).server(esmx),
      postBuild: (esmx) => Promise.all([1, 2, 3].map(() => esmx.render({ params: { url: '/' } }))),
      ...JSON.parse(process.env.LIMITS ?? '{}'),
    }`,
    files: {
      'src/server.ts': SERVER,
      'src/routes.tsx': ROUTES,
      'src/stuck.ts': 'await new Promise(() => {});\nexport default [];',
      'src/widget.ts': widget('own widget'),
      'src/entry.client.ts': `import { Router } from '@esmx/router';
import { routes } from './routes.tsx';
new Router({ routes }).start().then(() => { window.started = true; });`,
      'src/entry.server.ts': `import { Router } from '@esmx/router';
import { routes } from './routes.tsx';
export default async (rc) => {
  const { url, req, res } = rc.params;
  if (url === '/hang/entry') {
    rc.signal.addEventListener('abort', () => console.log('aborted /hang/entry'));
    await new Promise(() => {});
  }
  const router = new Router({ routes, req, res });
  await router.replace(url);
  const { html, stream } = await router.renderToStream(rc);
  rc.stream = stream;
  rc.html = '<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,">' +
    router.renderHead() + rc.preload() + rc.css() + '</head><body><div id="app">' + html + '</div>' +
    rc.importmap() + rc.moduleEntry() + rc.modulePreload() + '</body></html>';
};`,
    },
  }),
};
