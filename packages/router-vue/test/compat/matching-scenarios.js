// Each scenario takes a library and gives what it saw. It runs on vue-router and on compat.
import { abc, page, setUp } from './harness.js';

export const matching = {
  async 'ranks routes whatever their order'(lib) {
    const paths = [
      '/:all(.*)*',
      '/u/:id',
      '/u/:id(\\d+)',
      '/u/new',
      '/u/:id/:tab?',
      '/f/:dirs+',
      '/u-:x',
      '/',
    ];
    const { router, log, resolve } = setUp(
      lib,
      paths.map((path) => page(path)),
    );
    resolve(
      '/',
      '/u/new',
      '/U/NEW/',
      '/u/7',
      '/u/x',
      '/u/x/y',
      '/u/x/y/z',
      '/f',
      '/f/a/b',
      '/u-1',
      '/x/y',
    );
    return [log, router.getRoutes().map((record) => record.path)];
  },

  async 'honours strict, sensitive, end and escapes'(lib) {
    const routes = [
      page('/a'),
      page('/b/'),
      page('/Loose', { strict: false, sensitive: false }),
      page('/time\\::at'),
      page('/open', { end: false }),
      page('/g/:v((?:a|b\\)+)'),
      page('/:n(\\d+).:ext'),
    ];
    const { log, resolve } = setUp(lib, routes, { strict: true, sensitive: true });
    resolve(
      '/a',
      '/a/',
      '/A',
      '/b',
      '/b/',
      '/loose/',
      '/time:5',
      '/open/x',
      '/opened',
      '/g/abba',
      '/1.png',
    );
    return log;
  },

  async 'refuses bad tables'(lib) {
    const tables = [
      [page('a')],
      [page('*')],
      [page('/:a(x')],
      [page('/:a([)')],
      [page('/a-:b-:c+')],
      [page('/a', { name: 'x', children: [page('b', { name: 'x' })] })],
    ];
    return tables.map((routes) => {
      try {
        return setUp(lib, routes).log;
      } catch (error) {
        return error instanceof Error;
      }
    });
  },

  async 'builds locations from names, params, queries and relative paths'(lib) {
    const { log, go, resolve } = setUp(
      lib,
      [
        page('/u/:id', {
          name: 'user',
          children: [page('posts/:n?', { name: 'posts' }), page('/top', { name: 'top' })],
        }),
        page('/f/:dirs*', { name: 'files' }),
        page('/:lang?/docs', { name: 'docs', children: [page('x', { name: 'x' })] }),
      ],
      { history: lib.createMemoryHistory('/base/') },
    );
    resolve(
      { name: 'user' },
      { name: 'nobody' },
      { name: 'user', params: { id: ['a'] } },
      { name: 'files' },
      { name: 'user', params: { id: 'a/b %é?#|', extra: 1 } },
      { name: 'files', params: { dirs: ['a b', 2] } },
      { name: 'files', params: { dirs: [] } },
      { name: 'docs', params: { lang: '' } },
      {
        path: '/u/1',
        query: { a: [1, null, 'x y+z'], b: undefined, c: null, 'k=': '&#{}' },
        hash: '#é {x}',
      },
      { path: '/u/1?dropped=1' },
      '/u/%E4%B8%AD?a=1&a=2&b&c=&d=x+y%2B&e=1=2#h%20i?j',
      '/u/%zz?%=%',
      '/u/1?',
    );
    await go('/u/7/posts/3?q=1#h');
    resolve(
      { name: 'posts' },
      { name: 'top' },
      { params: { n: 4 } },
      { query: { z: 1 } },
      { hash: '#x' },
      {},
      '',
      '?p=2',
      '#only',
      '5',
      './5',
      '..',
      '../..',
      '../../../../..',
      '../x/../y',
      { path: '9' },
    );
    await go('/fr/docs');
    resolve({ name: 'x' }, { name: 'docs' });
    return log;
  },

  async 'merges meta, and follows aliases'(lib) {
    const { router, log, go } = setUp(lib, [
      { path: '/group', meta: { a: 1, b: 1 }, children: [page('in', { meta: { b: 2 } })] },
      page('/users', {
        alias: ['/people', '/folk'],
        beforeEnter: () => void log.push('entered'),
        children: [page('', { name: 'list' }), page(':id', { alias: ['p/:id', '/u/:id'] })],
      }),
    ]);
    for (const to of [
      '/group',
      '/group/in',
      '/people',
      '/users',
      '/folk/p/1',
      '/u/2',
      { name: 'list' },
    ])
      await go(to);
    return [log, router.getRoutes().map((record) => record.path)];
  },

  async 'follows every kind of redirect'(lib) {
    const { log, go, travel } = setUp(lib, [
      ...abc(),
      page('/u/:id', { name: 'user' }),
      { path: '/text', redirect: '/a' },
      { path: '/own', redirect: '/b?own=1' },
      { path: '/twice', redirect: '/text' },
      { path: '/named/:id', redirect: { name: 'user' } },
      { path: '/fn/:q', redirect: (to) => ({ path: '/c', query: { q: to.params.q } }) },
    ]);
    for (const to of ['/text?x=1#h', '/own?x=1#h', '/twice', '/text', '/named/5', '/fn/z'])
      await go(to);
    await go('/own', 'replace');
    await travel(-1);
    return log;
  },
};
