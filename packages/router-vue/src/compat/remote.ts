import type {
  AppView,
  Router as HostRouter,
  LazyRouteConfig,
  Route,
  RouteConfirmHook,
  RouterMicroApp,
} from '@esmx/router';
import { type App, createSSRApp } from 'vue';
import { render } from '#render';
import { BROKE_RENDER, inBrowser } from '../place.ts';
import { compatError } from './errors.ts';
import type { Host } from './history.ts';
import { START_LOCATION } from './location.ts';
import type { Navigator } from './navigator.ts';
import { during, type Visit } from './router.ts';

const REST = 'vueRouterPath';

/** Splits a URL of the hub's into the prefix and the app's own location. */
const locate: Host['locate'] = ({ url, paramsArray }) => {
  const segments = url.pathname.split('/');
  const own = segments.splice(segments.length - (paramsArray[REST]?.length ?? 0));
  return [segments.join('/').replace(/\/$/, ''), `/${own.join('/')}${url.search}${url.hash}`];
};

/** An app and its router. It is made before the guards run, since they are the router's. */
interface Stay {
  readonly app: App;
  readonly navigator: Navigator;
  /** The document's title before the guards ran; null once the app has set its own. */
  title?: string | null;
  end(): void;
}

/** Sends errors in rendering to the app's outlet, unless the app handles them in the browser. */
function catchErrors({ config }: App, fail: (error: unknown) => void): void {
  const own = config.errorHandler;
  if (own && inBrowser) return;
  config.errorHandler = (error, vm, info) => {
    own?.(error, vm, info);
    if (!inBrowser || BROKE_RENDER.test(info)) fail(error);
    else console.error(error);
  };
}

function hydrate({ app, navigator }: Stay, el: HTMLElement): App {
  // `createApp` cannot hydrate, so a twin that shares its plugins does.
  const twin = createSSRApp(app._component, app._props);
  Object.assign(twin._context, app._context);
  const { current } = navigator;
  const route = current.value;
  // The server never saw the hash.
  if (route.hash) current.value = navigator.resolve(route.fullPath.replace(/#.*/s, ''));
  twin.mount(el);
  current.value = route;
  return twin;
}

/**
 * Makes the default export of a remote's routes file from an app that uses Vue Router. The factory
 * runs for each request, and each time a visitor enters the prefix. It gets the hub's router.
 */
export function defineRemote(factory: (hub: HostRouter) => App): LazyRouteConfig {
  const stays = new WeakMap<HostRouter, Stay>();
  /** What kept the app from starting at a route; a retry has a new one. */
  const broken = new WeakMap<Route, unknown>();
  /** The stay in the document's own router, as opposed to a layer's or a request's. */
  let onPage: Stay | undefined;
  const isOurs = (route: Route): boolean => route.config?.app === microApp;

  function begin(router: HostRouter, route: Route): Stay {
    const visit: Visit = { host: { router, alone: false, locate }, route, cleanups: [] };
    const end = (): void => {
      if (!visit.cleanups.length) return;
      for (const cleanup of visit.cleanups.splice(0)) cleanup();
      stays.delete(router);
      visit.navigator?.detach();
    };
    // A guard, ours or the hub's, may turn the visitor away before the app is ever mounted.
    visit.cleanups.push(router.subscribe(() => router.pending || isOurs(router.route) || end()));
    try {
      const app = during(visit, () => factory(router));
      if (!app?.mount || !visit.navigator) {
        throw compatError(
          'The factory of defineRemote must call app.use(router) and return the app, without awaiting or mounting.',
        );
      }
      const stay = { app, navigator: visit.navigator, end };
      stays.set(router, stay);
      if (router.mode === 'history') {
        onPage = stay;
        visit.cleanups.push(() => {
          onPage = undefined;
        });
      }
      return stay;
    } catch (error) {
      end();
      throw error;
    }
  }

  const enter: RouteConfirmHook = async (to, _from, router) => {
    let stay = stays.get(router);
    try {
      stay ??= begin(router, to);
      if (inBrowser && stay.title !== null) stay.title = document.title;
      return await stay.navigator.guard(to);
    } catch (error) {
      const onView = stay && stay.navigator.current.value !== START_LOCATION;
      if (onView || router.pending !== to) throw error;
      // With no page of its own to stay on, the app fails in its outlet and the hub's page lives.
      stay?.end();
      broken.set(to, error);
      return true;
    }
  };

  /** After a retry or `restartApp` no guard has run, so the app makes its first navigation here. */
  async function restart(router: HostRouter): Promise<Stay> {
    if (broken.has(router.route)) throw broken.get(router.route);
    const stay = begin(router, router.route);
    const failure = await stay.navigator.start();
    if (stay.navigator.current.value === START_LOCATION) throw failure;
    return stay;
  }

  const microApp: RouterMicroApp = (router: HostRouter, view: AppView) => {
    let stay = stays.get(router);
    let running: App | undefined;
    let stopped = false;
    const run = async <Result>(
      fail: (error: unknown) => void,
      show: (ready: Stay) => Result,
    ): Promise<Result | undefined> => {
      stay ??= await restart(router);
      if (stopped) return undefined;
      // Without it, `useId` would give the same ids in every app of the page.
      stay.app.config.idPrefix ??= view.id;
      catchErrors(stay.app, fail);
      return show(stay);
    };
    const fail = (error: unknown): void => view.fail(error, -1);
    return {
      mount: (el) =>
        run(fail, ({ app }) => {
          running = app;
          app.mount(el);
        }),
      hydration: (el) =>
        run(fail, (ready) => {
          running = hydrate(ready, el);
        }),
      unmount() {
        stopped = true;
        running?.unmount();
        (stay ?? stays.get(router))?.end();
      },
      // Vue renders on after an error, leaving a hole.
      renderToString: () =>
        new Promise((resolve, reject) => {
          run(reject, ({ app }) => render(app)).then((html) => resolve(html ?? ''), reject);
        }),
    };
  };

  return [
    {
      path: `:${REST}(.*)*`,
      app: microApp,
      // Apps set the title in a guard, and the hub would write its own over it.
      head() {
        if (onPage?.title === undefined) return undefined;
        if (onPage.title !== document.title) onPage.title = null;
        return onPage.title === null ? { title: document.title } : undefined;
      },
      beforeEnter: enter,
      beforeUpdate: enter,
      beforeLeave: (to, _from, router) =>
        isOurs(to) || stays.get(router)?.navigator.guard(to, true),
    },
  ];
}
