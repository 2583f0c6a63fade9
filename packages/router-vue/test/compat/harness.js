export const Page = { render: () => null };
export const page = (path, more) => ({ path, component: Page, ...more });
export const settle = () => new Promise((done) => setTimeout(done));

export function describeRoute(route) {
  const { fullPath, path, name, params, query, hash, meta, href, redirectedFrom } = route;
  const matched = route.matched.map((record) => [record.path, record.aliasOf?.path]);
  const from = redirectedFrom?.fullPath;
  return { fullPath, path, name, params, query, hash, meta, href, matched, from };
}

/** A router, a log, and a `go` that logs how a navigation ended. */
export function setUp(lib, routes, options) {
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

export const abc = () => ['/', '/a', '/b', '/c'].map((path) => page(path));
