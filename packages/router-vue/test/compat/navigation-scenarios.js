// Each scenario takes a library and gives what it saw. It runs on vue-router and on compat.
import { abc, describeRoute, Page, page, settle, setUp } from './harness.js';

export const navigation = {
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
