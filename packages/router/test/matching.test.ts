import { Router } from '@esmx/router';
import fc from 'fast-check';
import { match } from 'path-to-regexp';
import { describe, expect, test, vi } from 'vitest';

const routerOf = (...paths) => new Router({ routes: paths.map((path) => ({ path })) });
const seeded = { seed: 20_261_218, numRuns: 400 };

describe('patterns', () => {
  test.each([
    ['/users/:id', '/users/42', { id: '42' }, { id: ['42'] }],
    ['/users/:id?', '/users', { id: '' }, { id: [] }],
    ['/users/:id(\\d+)/:tab', '/USERS/1/a/', { id: '1', tab: 'a' }, { id: ['1'], tab: ['a'] }],
    ['/files/:path+', '/files/a/b%2Fc', { path: 'a' }, { path: ['a', 'b/c'] }],
    ['/(.*)*', '/a/b', { 0: 'a' }, { 0: ['a', 'b'] }],
    ['*', '/a/b%0A', { 0: 'a/b\n' }, { 0: ['a/b\n'] }],
    [
      '/книги/:title',
      '/%D0%BA%D0%BD%D0%B8%D0%B3%D0%B8/100%2525',
      { title: '100%25' },
      { title: ['100%25'] },
    ],
    ['/%E6%96%87/:x', '/文/a+b', { x: 'a+b' }, { x: ['a+b'] }],
    ['/a/:x', '/a/%E0%A4%A', { x: '%E0%A4%A' }, { x: ['%E0%A4%A'] }],
  ])('%s matches %s', (pattern, url, params, paramsArray) => {
    const route = routerOf(pattern).resolve(url);
    expect([route.params, route.paramsArray]).toEqual([params, paramsArray]);
  });

  test('children come before their parent, and requireIndex needs one', () => {
    const router = new Router({
      routes: [
        { path: '/a', children: [{ path: '', meta: { index: true } }, { path: '/b' }] },
        { path: '/c', requireIndex: true, children: [{ path: 'd' }] },
      ],
    });
    const patterns = (url) => router.resolve(url).matched.map((record) => record.pattern);
    expect(['/a', '/a/b', '/c', '/c/d'].map(patterns)).toEqual([
      ['/a', '/a'],
      ['/a', '/a/b'],
      [],
      ['/c', '/c/d'],
    ]);
    expect(router.resolve('/a').meta).toEqual({ index: true });
  });

  // Backtracking would take years on these, so no clock is needed.
  test.each(['/(.*)*/end', '/:all(.*)+/end', '/:a+/end', '/:a-:b/end'])(
    '%s fails on a long path without backtracking',
    (pattern) => {
      expect(routerOf(pattern).resolve('/a-'.repeat(5000)).matched).toEqual([]);
    },
  );

  test('the index agrees with an in-order scan by path-to-regexp', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const segment = fc.constantFrom(
      'a',
      'b',
      'AB',
      'a.b',
      ':p',
      ':p',
      ':p?',
      ':p+',
      ':p*',
      ':p(\\d+)',
      'a:p',
      ':p.b',
      ':p?b',
      ':p?-x',
      'ß',
      'ss',
      ':p?.b',
      'a{-:p}?',
      'a{/b}?',
      '(.*)',
      '(a|b)?b',
    );
    const path = fc.array(segment, { maxLength: 3 }).map((all) => all.join('/'));
    const { route } = fc.letrec((tie) => ({
      route: fc.record({
        path,
        children: fc.oneof(
          { maxDepth: 2 },
          fc.constant([]),
          fc.array(tie('route'), { maxLength: 3 }),
        ),
      }),
    }));
    const url = fc
      .array(fc.constantFrom('a', 'A', 'b', 'ab', 'a.b', '1', 'a-1', 'bb', 'ss', '-x', ''), {
        maxLength: 4,
      })
      .map((all) => `/${all.join('/')}`);
    const flatten = (routes, prefix = '') =>
      routes.flatMap((config) => {
        const pattern = config.path ? `${prefix}/${config.path}` : prefix;
        return [...flatten(config.children, pattern), { pattern, config }];
      });
    fc.assert(
      fc.property(
        fc.array(route, { maxLength: 6 }),
        fc.array(url, { minLength: 20, maxLength: 20 }),
        (routes, urls) => {
          const flat = flatten(routes).map(({ pattern, config }, order) => {
            config.meta = { order };
            return match(pattern);
          });
          const router = new Router({ routes });
          for (const each of urls) {
            expect(router.resolve(each).meta.order ?? -1).toBe(
              flat.findIndex((test) => test(each)),
            );
          }
        },
      ),
      seeded,
    );
    warn.mockRestore();
  });

  test('params and queries survive the round trip', () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme', minLength: 1 }),
      fc.string({
        unit: fc.constantFrom('%', '25', '2F', '/', '+', ' ', '?', '#', ':', '\\', '\n', 'я', '&'),
        minLength: 1,
      }),
    );
    const router = new Router({
      base: 'http://localhost/base/',
      routes: [{ path: '/x/:one/:many+', name: 'x' }],
    });
    const param = text.filter((value) => !/^\.\.?$/.test(value));
    fc.assert(
      fc.property(param, fc.array(param, { minLength: 1 }), text, text, (one, many, key, value) => {
        for (const target of [{ name: 'x' }, { path: '/x/:one/:many+' }, { path: '/x/1/2' }]) {
          const { url } = router.resolve({
            ...target,
            params: { one, many },
            query: { [key]: value },
          });
          const back = router.resolve(url.href);
          expect([back.paramsArray, back.query[key]]).toEqual([{ one: [one], many }, value]);
        }
      }),
      seeded,
    );
  });

  test('a param that is missing, or that would leave its route, is refused', () => {
    const router = routerOf('/a/:id');
    expect(() => router.resolve({ path: '/a/:id', params: {} })).toThrow('Missing param "id"');
    expect(() => router.resolve({ path: '/a/:id', params: { id: '..' } })).toThrow('dot segment');
    expect(() => router.resolve({ name: 'nobody' })).toThrow('"nobody"');
  });
});

describe('locations', () => {
  test('query keys named like members of Object.prototype are ordinary', () => {
    const { query, queryArray } = routerOf('/').resolve(
      '/?__proto__=a&constructor=b&constructor=c',
    );
    expect(Object.entries(query)).toEqual([
      ['__proto__', 'a'],
      ['constructor', 'b'],
    ]);
    expect([queryArray.constructor, query.toString]).toEqual([['b', 'c'], undefined]);
  });

  test.each([
    ['http://x.test/app/', '/user/1', '/user/1', '/app/user/1'],
    ['http://x.test/app/', '/app/user/1', '/user/1', '/app/user/1'],
    ['http://x.test/app/', '/app', '/', '/app'],
    ['http://x.test/app/', '/apple', '/apple', '/app/apple'],
    ['http://x.test/app/', 'http://x.test/app/user/1', '/user/1', '/app/user/1'],
    ['http://x.test/some/page', '/user/1', '/user/1', '/user/1'],
    ['http://x.test/', '//evil.example/x', '//evil.example/x', '//evil.example/x'],
    ['http://x.test/', '/\\evil.example', '//evil.example', '//evil.example'],
  ])('under %s, %s has the path %s', (base, target, path, pathname) => {
    const route = new Router({
      base,
      routes: [{ path: '/user/:id' }, { path: '/' }, { path: '*' }],
    }).resolve(target);
    expect([route.path, route.url.href]).toEqual([path, `http://x.test${pathname}`]);
  });

  test('a base that is only a string prefix of the path is not the base', () => {
    const router = new Router({ base: 'http://x.test/app/', routes: [{ path: '*' }] });
    expect(router.resolve('http://x.test/apple').matched).toEqual([]);
    expect(router.resolve('http://x.test.evil.example/app/').matched).toEqual([]);
  });

  test('a location without a path stays on the current one', async () => {
    const router = routerOf('/a/:id');
    await router.push('/a/1?x=1#h');
    const targets = [
      { query: { y: '2', z: undefined } },
      { hash: '#k' },
      { params: { id: '2' } },
      '?q',
      '3',
      { queryArray: { t: ['a', 'b'] } },
    ];
    expect(targets.map((to) => router.resolve(to).fullPath)).toEqual([
      '/a/1?y=2',
      '/a/1?x=1#k',
      '/a/2?x=1',
      '/a/1?q',
      '/a/3',
      '/a/1?t=a&t=b',
    ]);
  });

  test('a route carries its options, and its clone shares nothing mutable', () => {
    const context = {};
    const router = new Router({
      routes: [{ path: '/b' }],
      context,
      normalizeURL: (url) => new URL(url.href.replace('/a', '/b')),
    });
    const route = router.resolve({
      path: '/a',
      state: { n: 1 },
      statusCode: 201,
      keepScrollPosition: true,
    });
    const copy = route.clone();
    copy.state.n = 2;
    expect(copy).toMatchObject({
      path: '/b',
      statusCode: 201,
      keepScrollPosition: true,
      isPush: true,
      req: null,
      res: null,
    });
    expect([route.state.n, copy.context === context, copy.url === route.url]).toEqual([
      1,
      true,
      false,
    ]);
  });
});

describe('tables', () => {
  test.each([
    [[{ path: '/a', children: [{ path: ':id(' }] }], /":id\(" under "\/a": Unbalanced/],
    [[{ component: {} }], /path must be a string/],
    [[{ path: '/a', lazy: Promise.resolve() }], /"\/a".*lazy must be a function/],
    [
      [
        { path: '/a', name: 'n' },
        { path: '/b', name: 'n' },
      ],
      /"\/b".*"n" is taken/,
    ],
  ])('a bad one names the route and the cause', (routes, message) => {
    expect(() => new Router({ routes })).toThrow(message);
  });

  test('development warns of a hidden route, and of no other', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    routerOf('/a/new', '/a/:id', '*');
    routerOf('/a/:id', '/a/new');
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"\/a\/new".*"\/a\/:id"/)]]);
    warn.mockRestore();
  });

  test('routes are added and removed for one router only', () => {
    const routes = Object.freeze([
      Object.freeze({ path: '/a', name: 'a' }),
      { path: '*', name: 'lost' },
    ]);
    const router = new Router({ routes });
    const remove = router.addRoute({ path: '/b', name: 'b' });
    router.addRoute('a', { path: '', name: 'index' });
    expect(['/a', '/b'].map((url) => router.resolve(url).name)).toEqual(['index', 'b']);
    expect(new Router({ routes }).resolve('/b').name).toBe('lost');
    remove();
    router.removeRoute('a');
    expect(router.getRoutes().map((record) => record.name)).toEqual(['lost']);
    expect([router.hasRoute('index'), router.resolve('/a').name]).toEqual([false, 'lost']);
    expect(new Router({ routes }).resolve('/a').config).toBe(
      new Router({ routes }).resolve('/a').config,
    );
  });

  test('a lazy tree loads once, keeps the guards of both sides, and falls through', async () => {
    const log = [];
    const lazy = vi.fn(async () => ({
      default: {
        beforeEnter: () => void log.push('remote'),
        meta: { b: 2 },
        children: [{ path: ':id(\\d+)', name: 'deep' }],
      },
    }));
    const routes = [
      { path: '/r', lazy, meta: { a: 1 }, beforeEnter: () => void log.push('hub') },
      { path: '*', name: 'lost' },
    ];
    const go = (url) => new Router({ routes }).push(url);
    expect([(await go('/rx')).name, lazy.mock.calls.length]).toEqual(['lost', 0]);
    const route = await go('/r/1');
    expect([route.name, route.matched[0].meta, log]).toEqual([
      'deep',
      { a: 1, b: 2 },
      ['hub', 'remote'],
    ]);
    expect([(await go('/r/x')).name, lazy.mock.calls.length]).toEqual(['lost', 1]);
  });
});
