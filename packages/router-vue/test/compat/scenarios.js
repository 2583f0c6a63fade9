// Each scenario takes a library and gives what it saw. It runs on vue-router and on compat.
const Page = { render: () => null };
const page = (path, more) => ({ path, component: Page, ...more });
export const settle = () => new Promise((done) => setTimeout(done));

export function describeRoute(route) {
  const { fullPath, path, name, params, query, hash, meta, href, redirectedFrom } = route;
  const matched = route.matched.map((record) => [record.path, record.aliasOf?.path]);
  const from = redirectedFrom?.fullPath;
  return { fullPath, path, name, params, query, hash, meta, href, matched, from };
}

/** A router, a log, and a `go` that logs how a navigation ended. */
function setUp(lib, routes, options) {
  const router = lib.createRouter({ history: lib.createMemoryHistory(), routes, ...options });
  const log = [];
  router.afterEach((to, from, failure) =>
    log.push(['after', to.fullPath, from.fullPath, failure?.type]),
  );
  router.onError((error, to, from) =>
    log.push(['error', error.message, to.fullPath, from.fullPath]),
  );
  const go = async (to, method = 'push') => {
    const ended = await router[method](to).then(
      (failure) => failure && [failure.type, failure.to.fullPath, failure.from.fullPath],
      (error) => `rejected: ${error.message}`,
    );
    log.push([ended, describeRoute(router.currentRoute.value)]);
  };
  const travel = async (delta) => {
    router.go(delta);
    await settle();
    log.push(['travelled', router.currentRoute.value.fullPath]);
  };
  const resolve = (...targets) => {
    for (const to of targets) {
      try {
        log.push(describeRoute(router.resolve(to)));
      } catch {
        log.push(['throws', to]);
      }
    }
  };
  return { router, log, go, travel, resolve };
}

const abc = () => ['/', '/a', '/b', '/c'].map((path) => page(path));

export const scenarios = {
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
      { params: { n: null } },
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

  async 'runs guards in order, by return value and by next'(lib) {
    const note = (name) => (to, from) =>
      void log.push([name, to.path, from.path, from === lib.START_LOCATION]);
    const { router, log, go } = setUp(lib, [
      page('/p', {
        beforeEnter: [note('p1'), note('p2')],
        children: [
          {
            path: ':id',
            beforeEnter: note('child'),
            component: async () => {
              log.push('import');
              return {
                default: { ...Page, beforeRouteEnter: note('component') },
                __esModule: true,
              };
            },
          },
        ],
      }),
    ]);
    router.beforeResolve(note('resolve'));
    const remove = router.beforeEach(
      (to, from, next) => void setTimeout(() => next(note('next')(to, from))),
    );
    router.beforeEach(async (to, from) => note('async')(to, from));
    await go('/p/1');
    remove();
    for (const to of ['/p/2', '/p', '/p/3', '/nowhere']) await go(to);
    return log;
  },

  async 'resolves to failures, and rejects with errors'(lib) {
    const { router, log, go } = setUp(lib, [
      ...abc(),
      page('/no', { beforeEnter: () => false }),
      page('/next-no', { beforeEnter: (_to, _from, next) => next(false) }),
      page('/next-error', { beforeEnter: (_to, _from, next) => next(new Error('passed')) }),
      page('/throws', {
        beforeEnter() {
          throw new Error('thrown');
        },
      }),
      page('/home', { beforeEnter: () => '/a' }),
      { path: '/chunk', component: () => Promise.reject(new Error('chunk')) },
    ]);
    for (const to of [
      '/a',
      '/a',
      '/no',
      '/next-no',
      '/next-error',
      '/throws',
      '/chunk',
      '/home',
      { path: '/a', force: true },
      '/a?x',
      '/a?x#y',
    ])
      await go(to);
    const failure = await router.push('/no');
    const { aborted, cancelled, duplicated } = lib.NavigationFailureType;
    const masks = [undefined, aborted, cancelled, aborted | duplicated];
    return [
      log,
      failure instanceof Error,
      masks.map((mask) => lib.isNavigationFailure(failure, mask)),
      [new Error(), undefined, { type: 4 }].map((value) => lib.isNavigationFailure(value)),
    ];
  },

  async 'cancels what is overtaken'(lib) {
    let release;
    const slow = page('/slow', {
      beforeEnter: () =>
        new Promise((done) => {
          release = done;
        }),
    });
    const { router, log, go } = setUp(lib, [...abc(), slow]);
    await go('/');
    const types = async (...pushes) => (await Promise.all(pushes)).map((failure) => failure?.type);
    const results = [await types(router.push('/a'), router.push('/b'), router.push('/c'))];
    results.push(await types(router.push('/a'), router.push('/c')));
    log.length = 0;
    for (const winner of ['/a', '/a']) {
      const overtaken = go('/slow');
      await settle();
      await go(winner);
      release();
      await overtaken;
    }
    return [results, log];
  },

  async 'redirects from guards, with push or replace'(lib) {
    const { router, log, go, travel } = setUp(lib, [
      ...abc(),
      page('/login'),
      page('/secret'),
      page('/swap'),
    ]);
    router.beforeEach((to, _from, next) => {
      if (to.path === '/secret') next({ path: '/login', query: { back: to.fullPath } });
      else next(to.path === '/swap' ? { path: '/b', replace: true } : undefined);
    });
    for (const to of ['/', '/a', '/secret?x=1', '/swap']) await go(to);
    for (const delta of [-1, -1, 2]) await travel(delta);
    return log;
  },

  async 'guards travel through history'(lib) {
    const { router, log, go, travel } = setUp(lib, abc());
    let answer;
    router.beforeEach((to) => (to.path === '/a' ? answer : true));
    for (const to of ['/', '/a', '/b']) await go(to);
    answer = false;
    await travel(-1);
    answer = true;
    for (const delta of [-1, 1]) await travel(delta);
    answer = '/c';
    await travel(-1);
    answer = true;
    for (const delta of [-1, -1]) await travel(delta);
    return log;
  },

  async 'adds and removes routes'(lib) {
    const { router, log, go, resolve } = setUp(lib, [
      page('/p', { name: 'p', alias: '/q' }),
      page('/:rest(.*)'),
    ]);
    const list = () =>
      log.push([router.getRoutes().map((record) => record.path), router.hasRoute('kid')]);
    const remove = router.addRoute('p', page('', { name: 'kid' }));
    resolve('/p', '/q');
    list();
    remove();
    list();
    router.addRoute('p', page('kid', { name: 'kid' }));
    router.addRoute(page('/other', { name: 'p' }));
    list();
    router.removeRoute('p');
    router.beforeEach((to) => {
      if (router.hasRoute(to.path)) return true;
      router.addRoute(page(to.path, { name: to.path }));
      return to.path === '/late' ? to.fullPath : { path: to.path, replace: true };
    });
    await go('/late?x=1');
    await go('/later');
    router.clearRoutes();
    list();
    return log;
  },

  async 'is ready after the first navigation'(lib) {
    const { router, log, go } = setUp(lib, [...abc(), page('/no', { beforeEnter: () => false })]);
    const ready = () =>
      router.isReady().then(
        () => 'ready',
        (error) => error.type,
      );
    const results = [
      router.currentRoute.value === lib.START_LOCATION,
      describeRoute(lib.START_LOCATION),
    ];
    const first = ready();
    await go('/no');
    const second = ready();
    await go('/');
    return [log, results, await first, await second, await ready()];
  },

  async 'gives up on a guard that always redirects'(lib) {
    const { router } = setUp(lib, [page('/a', { beforeEnter: () => '/a' })]);
    return router.push('/a').catch((error) => /Infinite redirect/.test(error.message));
  },

  async 'takes its own query format, and loads a location ahead'(lib) {
    const { router, log, go } = setUp(lib, [{ path: '/a', component: async () => Page }], {
      parseQuery: (search) => (search ? JSON.parse(decodeURIComponent(search)) : {}),
      stringifyQuery: (query) =>
        Object.keys(query).length ? encodeURIComponent(JSON.stringify(query)) : '',
    });
    const loaded = await lib.loadRouteLocation(router.resolve('/a'));
    await go({ path: '/a', query: { deep: { n: 1 } } });
    await go(router.currentRoute.value.fullPath);
    return [log, loaded.matched[0].components.default === Page];
  },
};
