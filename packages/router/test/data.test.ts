import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer, get } from 'node:http';
import { getAppView, notFound, Router, redirect } from '@esmx/router';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';

/** An app whose components are functions from their data to text. */
const textApp = () => (_router, view) => ({
  mount() {},
  unmount() {},
  async renderToString() {
    const parts = view.state.slots.map(({ app, component, data, props }) =>
      app ? `<div data-esmx-app="${app.id}"></div>` : component(data, props),
    );
    return (await Promise.all(parts)).join('');
  },
});
const page = (config) => ({ path: '/', app: textApp(), component: () => 'page', ...config });

async function visit(routes, url = '/', options = {}) {
  const router = new Router({ routes, ...options });
  const errors = [];
  router.onError((error) => errors.push(error.message));
  await router.replace(url);
  return { router, errors };
}

afterEach(() => vi.unstubAllGlobals());

describe('loaders', () => {
  const load = () => 'found';
  const show = () => (data) => data;
  test.each([
    { loader: load, component: show() },
    { meta: { loader: load }, component: show() },
    { meta: { asyncData: load }, component: show() },
    { component: Object.assign(show(), { loader: load }) },
    {
      component: undefined,
      asyncComponent: async () => ({ default: Object.assign(show(), { asyncData: load }) }),
    },
  ])('are found in every spelling (%#)', async (config) => {
    const { router } = await visit([page(config)]);
    expect(await router.renderToString()).toMatch(/^found</);
  });

  test('run side by side, and again only when their params or the query change', async () => {
    const log = [];
    const loader = (name) => async () => {
      log.push(name);
      await null;
      log.push('done');
    };
    const { router } = await visit(
      [
        {
          path: '/:a',
          loader: loader('outer'),
          children: [{ path: ':b', loader: loader('inner') }],
        },
      ],
      '/1/1',
    );
    expect(log.splice(0)).toEqual(['outer', 'inner', 'done', 'done']);
    const ran = async (navigation) =>
      (await navigation) && log.splice(0).filter((name) => name !== 'done');
    expect(await ran(router.push('/1/2'))).toEqual(['inner']);
    expect(await ran(router.push('/1/2#h'))).toEqual([]);
    expect(await ran(router.push('/1/2?q'))).toEqual(['outer', 'inner']);
    expect(await ran(router.invalidate())).toEqual(['outer', 'inner']);
  });

  test('prefetched data is used once, and never loaded from behind a guard', async () => {
    const loader = vi.fn();
    const { router } = await visit([
      { path: '/' },
      { path: '/a', loader },
      { path: '/b', loader, beforeEnter() {} },
    ]);
    await Promise.all(['/a', '/a', '/b'].map((to) => router.prefetch(to)));
    await router.push('/a');
    expect(loader).toHaveBeenCalledTimes(1);
    await router.push('/');
    await router.push('/a');
    expect(loader).toHaveBeenCalledTimes(2);
  });

  test('set the status', async () => {
    const routes = [
      page({ path: '/gone', loader: notFound }),
      page({ path: '/moved', loader: () => redirect('/', 301) }),
      page(),
    ];
    const gone = await visit(routes, '/gone');
    expect([gone.router.route.statusCode, gone.errors]).toEqual([404, []]);
    expect((await visit(routes, '/moved')).router.route).toMatchObject({
      path: '/',
      statusCode: 301,
    });
  });

  test('publish their timings', async () => {
    const heard = vi.fn();
    const req = { url: '/1' };
    subscribe('esmx:loader', heard);
    await visit([{ path: '/:id', loader() {} }], '/1', { req });
    unsubscribe('esmx:loader', heard);
    expect(heard.mock.calls[0][0]).toEqual({ path: '/:id', duration: expect.any(Number), req });
  });

  test('each navigation reads the modules it uses, which is how their CSS is found', async () => {
    const reads = [];
    const module = (name, value) => async () => ({
      get default() {
        reads.push(name);
        return value;
      },
    });
    const routes = [
      { path: '/', lazy: module('tree', [{ path: '', asyncComponent: module('page', {}) }]) },
    ];
    await visit(routes);
    reads.length = 0;
    await visit(routes);
    expect(new Set(reads)).toEqual(new Set(['tree', 'page']));
  });
});

describe('the payload', () => {
  /** Takes data through the server's HTML into a second router, as a browser would. */
  async function carry(data) {
    const html = await (await visit([page({ loader: () => data })])).router.renderToString();
    const [, textContent] = /data-esmx-data>(.*)<\/script>$/s.exec(html);
    expect(textContent).not.toMatch(/<|\u2028|\[\[\[___/);
    vi.stubGlobal('self', {});
    vi.stubGlobal('location', { origin: 'http://localhost' });
    vi.stubGlobal('document', { querySelector: () => ({ textContent, remove() {} }) });
    const loader = vi.fn();
    const { router } = await visit([{ path: '/', component: {}, loader }], '/', { mode: 'memory' });
    vi.unstubAllGlobals();
    expect(loader).not.toHaveBeenCalled();
    return getAppView(router).state.slots[0].data;
  }

  test('any data arrives unchanged', async () => {
    const anything = fc.anything({
      withDate: true,
      withMap: true,
      withSet: true,
      withBigInt: true,
    });
    await fc.assert(
      fc.asyncProperty(
        anything,
        async (data) => void expect(await carry({ data })).toEqual({ data }),
      ),
      { seed: 5, numRuns: 300 },
    );
    const awkward = [
      `</script><!--\u2028$&[[[___GEZ_DYNAMIC_BASE___]]]`,
      JSON.parse('{"__proto__":{"a":1}}'),
      ['Date', 1],
      ['', 'Date', 1],
      [''],
      new Set(['']),
      JSON.parse('{"__proto__":[""]}'),
      /a/g,
      new URL('http://x.test/'),
      -0,
    ];
    expect(await carry(awkward)).toEqual(awkward);
    const deep = awkward.map((value) => ({ inner: [value] }));
    expect(await carry(deep)).toEqual(deep);
  });

  test('data travels as the loader gave it, whatever a toJSON or the render makes of it', async () => {
    const hidden = Object.defineProperty({ a: 1 }, 'toJSON', { value: () => 'other' });
    const list = Object.assign([1], { toJSON: () => 'other' });
    const data = { hidden, list, when: [new Date(0)] };
    expect(await carry(data)).toEqual({ hidden: { a: 1 }, list: [1], when: [new Date(0)] });
    expect(data.when).toEqual([new Date(0)]);

    const items = [2, 1];
    const app = () => ({ renderToString: () => items.sort().join('-') });
    const { router } = await visit([page({ app, loader: () => ({ items }) })]);
    expect(await router.renderToString()).toMatch(/^1-2<script.*"items":\[2,1\]/);
  });

  const cycle = { list: [] };
  cycle.list.push(cycle);
  test.each([
    [{ user: { 'on click': () => {} } }, 'data.user["on click"] is a function'],
    [[new (class Secret {})()], 'data[0] is a Secret'],
    [cycle, 'data.list[0] is a reference'],
    [{ a: { b: [new (class Secret {})()] } }, 'data.a.b[0] is a Secret'],
    [{ a: { b: Promise.resolve() } }, 'data.a.b is a nested promise'],
  ])('what cannot be sent is an error naming its path (%#)', async (data, message) => {
    const { router, errors } = await visit([page({ loader: () => data })]);
    expect(await router.renderToString()).toContain('Something went wrong');
    expect([errors, router.route.statusCode]).toEqual([[expect.stringContaining(message)], 500]);
    await expect(router.renderToString(true)).rejects.toThrow(message);
  });

  test('an unawaited promise that rejects is reported, and its text stays on the server', async () => {
    const { router, errors } = await visit([
      page({ loader: () => ({ late: Promise.reject(new Error('secret')) }) }),
    ]);
    await new Promise(setImmediate);
    expect(await router.renderToString()).not.toContain('secret');
    expect(errors).toEqual(['secret']);
  });
});

describe('rendering', () => {
  test('the head is merged and escaped', async () => {
    const child = {
      path: '',
      loader: () => '"<&',
      head: (_route, text) => ({
        title: text,
        meta: [{ name: 'a', content: text, onload: 'x', '><b': 'y' }],
      }),
    };
    const { router } = await visit([
      {
        path: '/',
        head: {
          title: 'Old',
          meta: [
            { name: 'a', content: 'old' },
            { name: 'b', content: 'kept' },
          ],
        },
        children: [child],
      },
    ]);
    expect(router.renderHead()).toBe(
      '<title data-esmx-head>&#34;&#60;&#38;</title><meta name="b" content="kept" data-esmx-head><meta name="a" content="&#34;&#60;&#38;" data-esmx-head>',
    );
  });

  test('apps are found by key or as the one factory, and a wrong key is named', async () => {
    const routes = [page({ app: 'shop' })];
    for (const apps of [{ shop: textApp() }, textApp()]) {
      expect(await (await visit(routes, '/', { apps })).router.renderToString()).toMatch(/^page/);
    }
    await expect((await visit(routes)).router.renderToString(true)).rejects.toThrow(
      'No app "shop"',
    );
  });

  test('an error view that throws gives way to the default one', async () => {
    const fail = () => Promise.reject(new Error('no'));
    const { router } = await visit([
      page({ children: [page({ path: '', component: fail, errorComponent: fail })] }),
    ]);
    expect(await router.renderToString()).toMatch(/^page<div.*Something went wrong/);
  });

  test('a reader who stops, or a visitor who leaves, stops the work', async () => {
    for (const byReader of [true, false]) {
      let signal: AbortSignal;
      const loader = (_route, context) => {
        signal = context.signal;
        return { late: new Promise(() => {}) };
      };
      const { router, errors } = await visit([page({ loader })]);
      const left = new AbortController();
      const pieces = (await router.renderToStream({ signal: left.signal })).stream[
        Symbol.asyncIterator
      ]();
      const next = pieces.next();
      if (byReader) pieces.return();
      else left.abort();
      expect([(await next).done, signal.aborted, errors]).toEqual([true, true, []]);
    }
  });

  test('500 overlapping requests each get their own data and head', async () => {
    const delays = fc.sample(fc.nat(20), { seed: 1, numRuns: 1000 });
    const later = (value) => new Promise((resolve) => setTimeout(resolve, delays.pop(), value));
    const remote = page({
      path: '',
      loader: ({ context }) => later(context.user),
      component: later,
      head: (_route, title) => ({ title }),
    });
    const routes = [page({ children: [{ path: '', lazy: async () => remote }] })];
    await Promise.all(
      Array.from({ length: 500 }, async (_, index) => {
        const user = `user${index};`;
        const { router } = await visit(routes, '/', { context: { user } });
        expect(`${router.renderHead()}${await router.renderToString()}`.match(/user\d+;/g)).toEqual(
          [user, user, user],
        );
      }),
    );
  });
});

test('a response gets the right status, and never a redirect to a host that the request named', async () => {
  const routes = [
    page(),
    { path: '/old', redirect: '/' },
    { path: '/away', redirect: 'https://far.example/' },
    { path: '/go/(.*)', redirect: (to) => `/${to.params[0]}` },
  ];
  const server = createServer(async (req, res) => {
    res.end(await (await visit(routes, req.url, { req, res })).router.renderToString());
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const ask = (path) =>
    new Promise((resolve) => {
      get({ host: '127.0.0.1', port: server.address().port, path, agent: false }, (res) =>
        resolve([res.resume().statusCode, res.headers.location]),
      );
    });
  expect(await ask('/')).toEqual([200, undefined]);
  expect(await ask('/old')).toEqual([302, '/']);
  expect(await ask('/away')).toEqual([302, 'https://far.example/']);
  expect(await ask('/go//evil.example')).toEqual([302, '/.//evil.example']);
  for (const path of ['/nope', '//evil.example/x', '/%E0%A4%A?%', 'http://evil.example/'])
    expect(await ask(path)).toEqual([404, undefined]);
  server.close();
});
