import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Router, redirect } from '@esmx/router';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';

/** An app whose components are functions from their data to text. */
const textApp = () => (_router, view) => ({
  mount() {},
  unmount() {},
  async renderToString() {
    const parts = view.state.slots.map(({ app, component, data, props }) =>
      app ? `<div data-esmx-app="${app.id}"></div>` : component(data, props),
    );
    return (await Promise.all(parts)).join(' ');
  },
});
const never = () => new Promise(() => {});
const after = (time, value?) => () => new Promise((done) => setTimeout(done, time, value));

const site = (child, shell = {}) => [
  {
    path: '/',
    app: textApp(),
    component: (data) => `shell${data ?? ''}`,
    errorComponent: (_data, { error }) => `status ${error.status}`,
    children: [{ path: 'a', component: () => 'secret', ...child }],
    ...shell,
  },
];

function response() {
  const headers = {};
  return {
    statusCode: 200,
    headers,
    setHeader: (name, value) => Object.assign(headers, { [name]: value }),
  };
}

/** Serves `/a`, and tells how long that took on the fake clock. */
async function serve(routes, { prepare = (_router) => {}, options = {} } = {}) {
  const res = response();
  const router = new Router({ routes, res });
  const errors = [];
  router.onError((error) => errors.push(error.message));
  prepare(router);
  const began = performance.now();
  const serving = router.replace('/a').then(async () => {
    const { html } = await router.renderToStream({ complete: true, ...options });
    return { text: html.split('<script')[0], took: performance.now() - began };
  });
  await vi.advanceTimersByTimeAsync(100_000);
  return { ...(await serving), status: res.statusCode, errors };
}

describe('the deadline', () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
  afterEach(() => vi.useRealTimers());

  test.each([
    ['loader or component', { loader: never }],
    ['loader or component', { component: undefined, asyncComponent: never }],
    ['lazy module', { component: undefined, lazy: never }],
    ['beforeEnter hook', { beforeEnter: never }],
    ['redirect hook', { redirect: never }],
  ])('ends a %s (%#), and keeps the shell', async (what, child) => {
    const { text, status, errors, took } = await serve(site(child));
    expect([text, status, took]).toEqual(['shell status 504', 504, 10_000]);
    expect(errors).toEqual([expect.stringContaining(`The ${what} of "/a" for /a was not ready`)]);
  });

  test.each(['beforeEach', 'beforeResolve'])(
    'shows no route that %s has not let pass',
    async (hook) => {
      const beforeEnter = vi.fn();
      const { text, status } = await serve(site({ beforeEnter }), {
        prepare: (router) => router[hook](never),
      });
      expect([status, beforeEnter.mock.calls.length]).toEqual([504, hook === 'beforeEach' ? 0 : 1]);
      expect(text).toMatch(/^<div role="alert" data-esmx-error="504"/);
    },
  );

  test('runs nothing behind a guard that has not answered', async () => {
    const behind = vi.fn();
    const inner = { path: '', app: behind, beforeEnter: behind, loader: behind, head: behind };
    await serve(site({ beforeEnter: never, app: behind, loader: behind, children: [inner] }));
    expect(behind).not.toHaveBeenCalled();
  });

  test('is one for guards, loaders and rendering', async () => {
    const slow = { beforeEnter: after(4000), loader: after(4000), component: after(4000, 'late') };
    const { text, status, took, errors } = await serve(site({ ...slow, app: textApp() }));
    expect([status, took, errors.length]).toEqual([504, 10_000, 1]);
    expect(text).toMatch(/^shell.*status/);
  });

  test('leaves the shell a second for its own data, and no more', async () => {
    const quick = await serve(site({ beforeEnter: never }, { loader: after(900, ' data') }));
    expect([quick.text, quick.took]).toEqual(['shell data status 504', 10_900]);
    const stuck = await serve(site({ beforeEnter: never }, { loader: never }));
    expect([stuck.text, stuck.status, stuck.took]).toEqual(['status 504', 504, 11_000]);
  });

  test('hears no more of work that ends later', async () => {
    const loader = () => after(20_000)().then(() => redirect('/'));
    const { status, errors } = await serve(site({ loader }));
    expect([status, errors.length]).toEqual([504, 1]);
  });

  test("is the server's, which a render's own timeout puts off", async () => {
    const limit = { timeout: 300, endsAt: performance.now() + 300, postpone: vi.fn() };
    const offer = ({ adopt }) => adopt(limit);
    subscribe('esmx:deadline', offer);
    onTestFinished(() => void unsubscribe('esmx:deadline', offer));
    expect(await serve(site({ loader: never }))).toMatchObject({ status: 504, took: 300 });

    const began = performance.now();
    const options = { timeout: 30_000 };
    const patient = await serve(site({ component: after(20_000, 'late') }), { options });
    expect([patient.text, patient.status]).toEqual(['shell late', 200]);
    expect(limit.postpone).toHaveBeenLastCalledWith(began + 30_000);
  });

  test('does not hold for a router that answers no request', async () => {
    const router = new Router({ routes: site({ loader: after(60_000) }) });
    const navigation = router.replace('/a');
    await vi.advanceTimersByTimeAsync(60_000);
    expect((await navigation).statusCode).toBeNull();
  });
});

describe('a redirect', () => {
  const WAYS = {
    route: { redirect: { path: '/b', query: { q: 'é' } } },
    guard: { beforeEnter: async () => '/b?q=é' },
    loader: { loader: () => redirect('/b?q=é') },
  };

  test.each(Object.keys(WAYS))(
    'by a %s is answered, and nothing of its target runs',
    async (way) => {
      const ran = vi.fn();
      const target = {
        app: ran,
        beforeEnter: ran,
        loader: ran,
        head: ran,
        redirect: ran,
        lazy: ran,
      };
      const routes = [
        { path: '/a', ...WAYS[way] },
        { path: '/b', ...target },
      ];
      const res = response();
      const router = new Router({ routes, res, base: 'https://shop.test/cn/' });
      const route = await router.replace('/a');
      expect([res.statusCode, res.headers]).toEqual([302, { Location: '/cn/b?q=%C3%A9' }]);
      expect([router.route, route.path, route.redirectedFrom.path]).toEqual([route, '/b', '/a']);

      await router.invalidate();
      const all = [await router.renderToString(), router.renderHead(), await router.renderData()];
      expect([all.join(''), router.pending, ran.mock.calls]).toEqual(['', null, []]);
    },
  );

  test('keeps its status, and without a response is followed to its end', async () => {
    const routes = [
      { path: '/a', loader: () => redirect('/b', 301) },
      { path: '/b', redirect: '/c' },
      { path: '/c' },
    ];
    const res = response();
    await new Router({ routes, res }).replace('/a');
    expect([res.statusCode, res.headers.Location]).toEqual([301, '/b']);
    expect((await new Router({ routes }).replace('/a')).path).toBe('/c');
  });
});
