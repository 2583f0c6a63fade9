import { Router } from '@esmx/router';
import { defineVueApp, RouterView as Outlet } from '@esmx/router-vue';
import { describe, expect, test } from 'vitest';
import { createApp, h } from 'vue';
import * as compat from '../../src/compat/index.ts';

const {
  createMemoryHistory,
  createRouter,
  createWebHistory,
  defineRemote,
  RouterLink,
  RouterView,
} = compat;
const fail = (message) => () => {
  throw new Error(message);
};
const User = {
  props: ['id'],
  render() {
    const link = h(RouterLink, { to: '/users/0' }, () => 'zero');
    return h('p', [`user ${this.id} at ${this.$router.currentRoute.value.fullPath}`, link]);
  },
};
const wait = (to) => new Promise((done) => setTimeout(done, Number(to.query.wait ?? 0)));
const makeRouter = () =>
  createRouter({
    history: createWebHistory('/ignored/'),
    routes: [
      { path: '/', component: { render: () => 'home' } },
      { path: '/users/:id', component: User, props: true, beforeEnter: wait },
      { path: '/café', component: { render: () => 'coffee' } },
      { path: '/old/:id', redirect: (to) => `/users/${to.params.id}` },
      { path: '/away', redirect: '//elsewhere.test/x' },
      { path: '/gone', component: { render: () => 'gone' }, meta: { statusCode: 410 } },
      { path: '/bad-guard', component: User, beforeEnter: fail('guard') },
      { path: '/bad-render', component: { render: fail('render') } },
    ],
  });
const appWith = (router) => createApp({ render: () => h(RouterView) }).use(router);

function hubOf(factory, path = 'shop') {
  const remote = defineRemote(factory);
  const routes = [
    {
      path: '/',
      app: defineVueApp(),
      component: { render: () => h('main', ['shell', h(Outlet)]) },
      errorComponent: { props: ['error', 'retry'], render: () => 'broken' },
      children: [{ path, lazy: async () => remote }],
    },
  ];
  return async (url, context = {}) => {
    const headers = {};
    const res = {
      statusCode: 200,
      setHeader: (name, value) => Object.assign(headers, { [name]: value }),
    };
    const router = new Router({ routes, res, context });
    const errors = [];
    router.onError((error) => errors.push(error.message));
    await router.replace(url);
    const html = await router.renderToString();
    return { html, status: res.statusCode, location: headers.Location, errors };
  };
}

describe.each(['in the factory', 'at module level'])(
  'a remote whose router is made %s',
  (where) => {
    const shared = makeRouter();
    const factory = () => appWith(where === 'in the factory' ? makeRouter() : shared);
    const get = hubOf(factory);

    test.each([
      ['/shop', 200, 'home'],
      ['/shop/', 200, 'home'],
      ['/shop/users/a%2Fb?x=1', 200, 'user a/b at /users/a%2Fb?x=1<a href="/shop/users/0"'],
      ['/shop/users/1/', 200, 'user 1 at /users/1/'],
      ['/shop/café', 200, 'coffee'],
      ['/shop/gone', 410, 'gone'],
      ['/shop/nothing', 404, 'shell'],
    ])('answers %s with %i', async (url, status, text) => {
      expect(await get(url)).toMatchObject({
        status,
        html: expect.stringContaining(text),
        errors: [],
      });
    });

    test('redirects within the prefix, and never to another host', async () => {
      expect(await get('/shop/old/4?x=1')).toMatchObject({
        status: 302,
        location: '/shop/users/4?x=1',
      });
      expect((await hubOf(factory, '')('/away')).location).toBe('/.//elsewhere.test/x');
    });

    test('takes a prefix with a param', async () => {
      expect((await hubOf(factory, ':lang/shop')('/fr/shop/users/1')).html).toContain(
        'href="/fr/shop/users/0"',
      );
    });

    test.each(['guard', 'render'])('fails in its own outlet when a %s throws', async (kind) => {
      const { html, status, errors } = await get(`/shop/bad-${kind}`);
      expect([status, errors]).toEqual([500, [kind]]);
      expect(html).toMatch(/shell.*broken/);
    });

    test('keeps overlapping requests apart', async () => {
      const pages = await Promise.all([30, 0, 10].map((ms) => get(`/shop/users/${ms}?wait=${ms}`)));
      expect(pages.map(({ html }) => /user (\d+) at \/users\/\1\b/.exec(html)?.[1])).toEqual([
        '30',
        '0',
        '10',
      ]);
    });
  },
);

describe('a router that outlives requests', () => {
  test('keeps what a factory adds to that one request', async () => {
    const router = makeRouter();
    const seen = [];
    router.beforeEach(() => void seen.push('module'));
    const get = hubOf(({ context }) => {
      router.beforeEach(() => void seen.push(context.user));
      if (context.user === 'admin')
        router.addRoute({ path: '/admin', component: { render: () => 'secret' } });
      return appWith(router);
    });
    expect((await get('/shop/admin', { user: 'admin' })).html).toContain('secret');
    expect((await get('/shop/admin', { user: 'guest' })).status).toBe(404);
    expect(seen).toEqual(['module', 'admin', 'module', 'guest']);
  });

  test('refuses a later use by name', async () => {
    const router = makeRouter();
    router.beforeEach(() => void router.addRoute({ path: '/leak', name: 'leak', component: User }));
    const { status, errors } = await hubOf(() => appWith(router))('/shop');
    expect([status, router.hasRoute('leak')]).toEqual([500, false]);
    expect(errors[0]).toMatch(/router\.addRoute was used on a router that outlives the request/);
    expect(() => router.currentRoute).toThrow('router.currentRoute was used');
  });

  test('is refused if an earlier request made it', async () => {
    let cached;
    const get = hubOf(() => {
      cached ??= makeRouter();
      return appWith(cached);
    });
    expect((await get('/shop')).status).toBe(200);
    expect((await get('/shop')).errors[0]).toContain('outlives the request');
  });

  test('is refused a second app when it runs alone', () => {
    const router = makeRouter();
    appWith(router);
    expect(() => appWith(router)).toThrow('router.install was used on a router that outlives');
  });
});

test('a factory without a router is told what it lacks', async () => {
  expect((await hubOf(() => createApp(User))('/shop')).errors[0]).toContain(
    'must call app.use(router)',
  );
});

test('what is not supported throws by name', () => {
  const history = createMemoryHistory();
  expect(compat.createRouterMatcher).toThrow('createRouterMatcher is not supported');
  expect(() => history.listen).toThrow('RouterHistory.listen is not supported');
  expect(() => createRouter({ history: { base: '' }, routes: [] })).toThrow(
    'A custom history is not supported',
  );
  expect(() => Object.assign(makeRouter(), { listening: false })).toThrow(
    'router.listening = false is not',
  );
});

test('hostile locations stay harmless', () => {
  const routes = [{ path: '/:all(.*)*/end', component: User }];
  const router = createRouter({ history: createMemoryHistory(), routes });
  for (const to of ['//host.test', '/\\host.test', '/\t/host.test', 'javascript:alert(1)']) {
    expect(new URL(router.resolve(to).href, 'http://ours.test').host).toBe('ours.test');
  }
  const { query } = router.resolve('/?__proto__=1&constructor=2');
  expect(Object.entries(query).join()).toBe('__proto__,1,constructor,2');
  // This would not end if the wildcard backtracked exponentially.
  expect(router.resolve('/a'.repeat(5000)).matched).toEqual([]);
});

test('a ring of redirects ends in an error', () => {
  const routes = [
    { path: '/a', redirect: '/b' },
    { path: '/b', redirect: '/a' },
  ];
  const router = createRouter({ history: createMemoryHistory(), routes });
  expect(() => router.push('/a')).toThrow('redirects more than 32 times');
});
