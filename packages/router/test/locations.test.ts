import { Router } from '@esmx/router';
import { describe, expect, test } from 'vitest';

describe("a redirect takes the matched route's params", () => {
  test.each([
    ['/u/:id', '/users/:id', '/u/a%2Fb%20c', '/users/a%2Fb%20c'],
    ['/u/:id', { path: '/users/:id/edit', hash: '#top' }, '/u/7', '/users/7/edit#top'],
    ['/u/:id', { path: '/users/:id/:tab', params: { tab: 'x' } }, '/u/7', '/users/7/x'],
    ['/u/:id', '/search?q=:id', '/u/a&b', '/search?q=a%26b'],
    ['/u/:id', '/users/:id?tab=a', '/u/7', '/users/7?tab=a'],
    ['/u/:id', '/users/:id(\\d+)', '/u/7', '/users/7'],
    ['/u/:id/old', '../:id/new', '/u/7/old', '/u/7/new'],
    ['/u/:id?', '/users/:id?/all', '/u', '/users/all'],
    ['/u/:id?', '/:id?', '/u', '/'],
    ['/old/:rest(.*)', '/new/:rest', '/old/a/b', '/new/a/b'],
    ['/old/:rest*', '/new/:rest*', '/old/a/b', '/new/a/b'],
    ['/old/:rest(.*)', '/:rest', '/old//far.example', '//far.example'],
    ['/u/:id', '/at/12:30/:other', '/u/7', '/at/12:30/:other'],
    ['/u/:id', '/users/1', '/u/7', '/users/1'],
  ])('%s to %j', async (path, redirect, url, expected) => {
    const routes = [{ path, redirect }, { path: '/users/:id' }, { path: '*' }];
    const route = await new Router({ routes }).push(url);
    expect(route.url.href).toBe(`http://localhost${expected}`);
  });

  test("a parent's too, and on another site", async () => {
    const children = [{ path: 'out', redirect: 'https://far.example:8443/teams/:team' }];
    const router = new Router({
      routes: [{ path: '/:team', children }],
      fallback: (to) => to.url.href,
    });
    expect((await router.push('/red/out')).handleResult).toBe('https://far.example:8443/teams/red');
  });
});

describe('a route as plain data', () => {
  const routes = [
    { path: '/users/:id', name: 'user' },
    { path: '/about', name: 'about' },
  ];
  async function at(url) {
    const router = new Router({
      routes,
      base: 'http://localhost/app/',
      req: { url: '/' },
      context: { secret: 1 },
    });
    return [router, await router.push({ path: url, state: { a: 1 } })];
  }

  test('has the fields of its location, and nothing of the request', async () => {
    const [, route] = await at('/users/7?a=1&a=2#top');
    const fields = {
      path: '/users/7',
      fullPath: '/users/7?a=1&a=2#top',
      hash: '#top',
      name: 'user',
      params: { id: '7' },
      paramsArray: { id: ['7'] },
      query: { a: '1' },
      queryArray: { a: ['1', '2'] },
      state: { a: 1 },
      statusCode: null,
    };
    expect({ ...route }).toMatchObject(fields);
    expect(JSON.parse(JSON.stringify(route))).toEqual({ ...fields, url: route.url.href });
    expect({ ...route.clone() }).toMatchObject(fields);
  });

  test.each([
    [{}, '/users/7?a=1&a=2#top'],
    [{ hash: '' }, '/users/7?a=1&a=2'],
    [{ query: { b: '3' } }, '/users/7?b=3#top'],
    [{ query: {} }, '/users/7#top'],
    [{ params: { id: '8' } }, '/users/8?a=1&a=2#top'],
    [{ path: '/users/9' }, '/users/9?a=1&a=2#top'],
    [{ name: 'about' }, '/about?a=1&a=2#top'],
  ])('can be pushed with the change %j', async (change, expected) => {
    const [router, route] = await at('/users/7?a=1&a=2#top');
    await router.push('/about');
    const next = await router.push({ ...route, ...change });
    expect([next.fullPath, next.state]).toEqual([expected, { a: 1 }]);
  });

  test('can be pushed after a trip through JSON', async () => {
    const [router, route] = await at('/users/7?a=1&a=2#top');
    await router.push('/about');
    expect((await router.push(JSON.parse(JSON.stringify(route)))).url.href).toBe(route.url.href);
  });
});

describe("a link's odd props", () => {
  const link = (props) =>
    new Router({ routes: [{ path: '*' }] }).resolveLink({ to: '/a', ...props });

  test.each(['', null, 'button', 'Push ', 'destroy', 7, true])(
    'the type %j means push',
    async (type) => {
      const router = new Router({ routes: [{ path: '*' }] });
      const resolved = router.resolveLink({ to: '/a', type });
      await resolved.navigate();
      expect([resolved.type, router.route.path]).toEqual(['push', '/a']);
    },
  );

  test.each([
    ['', ['click']],
    [null, ['click']],
    [[], ['click']],
    [[''], ['click']],
    ['onClick', ['click']],
    [' MouseDown ', ['mousedown']],
    ['click, keyup', ['click', 'keyup']],
    ['dblclick', ['dblclick']],
    ['clik', ['clik', 'click']],
    ['myEvent', ['myEvent', 'click']],
  ])('the event %j listens to %j', (event, names) => {
    expect(Object.keys(link({ event }).createEventHandlers())).toEqual(names);
  });
});

test('a router tells its options, with those that it has worked out', () => {
  const routes = [];
  const { options } = new Router({ routes, base: '/app/', zIndex: 5 });
  expect(options).toMatchObject({
    zIndex: 5,
    mode: 'memory',
    appId: 'app',
    base: new URL('http://localhost/app/'),
  });
  expect(options.routes).toBe(routes);
});
