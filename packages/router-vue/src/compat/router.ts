import type { Route } from '@esmx/router';
import { type App, shallowReactive } from 'vue';
import { inBrowser } from '../side.ts';
import {
  routeLocationKey,
  routerKey,
  routerViewLocationKey,
  setupGuardsKey,
} from './composables.ts';
import { compatError, unsupported } from './errors.ts';
import { checkHistory, type Host } from './history.ts';
import { RouterLink } from './link.ts';
import { START_LOCATION } from './location.ts';
import { type Entry, Matcher } from './matcher.ts';
import { type Hooks, Navigator } from './navigator.ts';
import type {
  RouteLocationNormalized,
  RouteRecordName,
  RouteRecordRaw,
  Router,
  RouterOptions,
} from './types.ts';
import { RouterView } from './view.ts';

/** One run of a remote's factory: a request on the server, a stay in the app in a browser. */
export interface Visit {
  readonly host: Host;
  readonly route: Route;
  /** Take back what the factory has added to a router that outlives it. */
  readonly cleanups: (() => void)[];
  /** The navigator of the first router that the factory used, and that router. */
  navigator?: Navigator;
  router?: Router;
}

let visit: Visit | undefined;

/** Gives the routers that `run` uses to a visit. */
export function during<Result>(current: Visit, run: () => Result): Result {
  const outer = visit;
  visit = current;
  try {
    return run();
  } finally {
    visit = outer;
  }
}

const copyHooks = (hooks?: Hooks): Hooks => ({
  beforeEach: [...(hooks?.beforeEach ?? [])],
  beforeResolve: [...(hooks?.beforeResolve ?? [])],
  afterEach: [...(hooks?.afterEach ?? [])],
  onError: [...(hooks?.onError ?? [])],
  inSetup: new Set(),
});

const sharedError = (member: string): Error =>
  compatError(
    `router.${member} was used on a router that outlives the request, so one visitor would see another's state. Use useRouter(), or call createRouter anew for each app.`,
  );

function provideRouter(app: App, router: Router, { current, hooks }: Navigator): void {
  const route = {} as RouteLocationNormalized;
  for (const key of Object.keys(START_LOCATION) as (keyof RouteLocationNormalized)[]) {
    Object.defineProperty(route, key, { enumerable: true, get: () => current.value[key] });
  }
  app.component('RouterLink', RouterLink).component('RouterView', RouterView);
  Object.defineProperties(app.config.globalProperties, {
    $router: { enumerable: true, configurable: true, writable: true, value: router },
    $route: { enumerable: true, configurable: true, get: () => current.value },
  });
  app.provide(routerKey, router);
  app.provide(routeLocationKey, shallowReactive(route));
  app.provide(routerViewLocationKey, current);
  app.provide(setupGuardsKey, hooks.inSetup);
}

function routerOf(own: Navigator): Router {
  const madeIn = visit;
  const apps = new Set<App>();
  let shared = false;

  /**
   * A router made at module level has one location, and requests and layers each need their own.
   * They get a copy of its routes and guards, and on a server the original is closed from then on.
   */
  const join = (current: Visit, member: string): void => {
    const apart = madeIn !== current && (!inBrowser || current.host.router.isLayer);
    if (apart && !inBrowser) {
      if (madeIn) throw sharedError(member);
      shared = true;
    }
    current.router = router;
    current.navigator = apart
      ? new Navigator(own.options, own.matcher.clone(), copyHooks(own.hooks))
      : own;
    current.navigator.attach(current.host, current.route);
  };
  const use = (member: string): Navigator => {
    if (visit && !visit.router) join(visit, member);
    if (visit?.router === router) return visit.navigator as Navigator;
    if (shared) throw sharedError(member);
    return own;
  };
  const table = (): Navigator => (visit ? use('resolve') : own);
  const undoable = (undo: () => void): (() => void) => {
    visit?.cleanups.push(undo);
    return undo;
  };
  const register =
    <Name extends Exclude<keyof Hooks, 'inSetup'>>(name: Name) =>
    (hook: Hooks[Name][number]): (() => void) => {
      const list: unknown[] = use(name).hooks[name];
      list.push(hook);
      return undoable(() => {
        if (list.includes(hook)) list.splice(list.indexOf(hook), 1);
      });
    };

  const router: Router = {
    options: own.options,
    get currentRoute() {
      return use('currentRoute').current;
    },
    get listening() {
      return true;
    },
    set listening(value) {
      if (!value) unsupported('router.listening = false', 'Refuse the move in a guard instead.');
    },
    addRoute(first: RouteRecordName | RouteRecordRaw, second?: RouteRecordRaw) {
      const { matcher } = use('addRoute');
      let parent: Entry | undefined;
      if (typeof first !== 'object') {
        parent = matcher.named(first);
        if (!parent) console.warn(compatError(`No route is named "${String(first)}"`).message);
      }
      const entry = matcher.add(second ?? (first as RouteRecordRaw), parent);
      return undoable(() => matcher.remove(entry));
    },
    removeRoute(name) {
      const { matcher } = use('removeRoute');
      matcher.remove(matcher.named(name));
    },
    clearRoutes: () => use('clearRoutes').matcher.clear(),
    hasRoute: (name) => !!table().matcher.named(name),
    getRoutes: () => table().matcher.records,
    resolve: (to, from) => use('resolve').resolve(to, from),
    push: (to) => use('push').push(to),
    replace: (to) => use('replace').push(to, true),
    go(delta) {
      const { router: host } = use('go').host;
      if (!delta && host.mode === 'history') location.reload();
      // Whatever came of it has been told to `afterEach` or `onError`.
      else host.go(delta).catch(() => {});
    },
    back: () => router.go(-1),
    forward: () => router.go(1),
    beforeEach: register('beforeEach'),
    beforeResolve: register('beforeResolve'),
    afterEach: register('afterEach'),
    onError: register('onError'),
    isReady: () => use('isReady').isReady(),
    install(app) {
      const navigator = use('install');
      provideRouter(app, navigator === own ? router : routerOf(navigator), navigator);
      if (visit?.router === router) return;
      if (!inBrowser && apps.size) throw sharedError('install');
      // The error has been told to `onError`, or logged.
      if (inBrowser && !apps.size && own.current.value === START_LOCATION) {
        own.start().catch(() => {});
      }
      apps.add(app);
      app.onUnmount(() => apps.delete(app) && !apps.size && own.detach());
    },
  };
  return router;
}

/** Makes a router with the API and the behaviour of Vue Router 4. */
export function createRouter(options: RouterOptions): Router {
  checkHistory(options?.history);
  const matcher = new Matcher(options);
  for (const route of options.routes) matcher.add(route);
  return routerOf(new Navigator(options, matcher, copyHooks()));
}
