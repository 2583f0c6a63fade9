import type {
  AppView,
  Router as HostRouter,
  LazyRouteConfig,
  Route,
  RouteConfig,
  RouteConfirmHook,
  RouterMicroApp,
} from '@esmx/router';
import type { App } from 'vue';
import { REST, Stay } from './stay.ts';
import { stayApp } from './stay-app.ts';
import { GuardTitle } from './title.ts';

type Factory = (hub: HostRouter, view: AppView) => App;

/** A Vue Router app as one route of the hub's. It has a stay for each router that is in it. */
class Remote {
  readonly #factory: Factory;
  readonly #stays = new WeakMap<HostRouter, Stay>();
  /** What kept the app from starting at a route; a retry has a new one. */
  readonly #broken = new WeakMap<Route, unknown>();
  readonly #views = new WeakMap<HostRouter, AppView>();
  readonly #title = new GuardTitle();

  constructor(factory: Factory) {
    this.#factory = factory;
    this.#app.around = (run, view) => {
      this.#views.set(view.router, view);
      return run();
    };
  }

  get route(): RouteConfig {
    return {
      path: `:${REST}(.*)*`,
      app: this.#app,
      head: () => this.#title.head(),
      beforeEnter: this.#enter,
      beforeUpdate: this.#enter,
      beforeLeave: (to, _from, router) =>
        this.#isOurs(to) || this.#stays.get(router)?.guard(to, true),
    };
  }

  readonly #app: RouterMicroApp = (router, view) => {
    this.#views.set(router, view);
    return stayApp(view, {
      current: () => this.#stays.get(router),
      restart: () => this.#restart(router),
    });
  };

  readonly #enter: RouteConfirmHook = async (to, from, router) => {
    let stay = this.#stays.get(router);
    try {
      stay ??= this.#begin(router, to);
      if (router.mode === 'history') this.#title.watch(stay.hasPage && to.path === from?.path);
      return await stay.guard(to);
    } catch (error) {
      if (stay?.hasPage || router.pending !== to) throw error;
      // With no page of its own to stay on, the app fails in its outlet and the hub's page lives.
      stay?.end();
      this.#broken.set(to, error);
      return true;
    }
  };

  #isOurs(route: Route): boolean {
    return route.config?.app === this.#app;
  }

  #begin(router: HostRouter, route: Route): Stay {
    // A guard, ours or the hub's, may turn the visitor away before the app is ever mounted.
    const unsubscribe = router.subscribe(() => {
      if (!router.pending && !this.#isOurs(router.route)) this.#stays.get(router)?.end();
    });
    const onEnd = (): void => {
      unsubscribe();
      this.#stays.delete(router);
      if (router.mode === 'history') this.#title.forget();
    };
    // Routers before 0.1.1 have no view to give while guards run.
    const view = this.#views.get(router) as AppView;
    const stay = new Stay(router, route, () => this.#factory(router, view), onEnd);
    if (this.#factory.length > 1 && view && 'carry' in view) stay.watchForState(view);
    this.#stays.set(router, stay);
    return stay;
  }

  /** After a retry or `restartApp` no guard has run, so the app makes its first navigation here. */
  async #restart(router: HostRouter): Promise<Stay> {
    if (this.#broken.has(router.route)) throw this.#broken.get(router.route);
    const stay = this.#begin(router, router.route);
    const failure = await stay.navigator.start();
    if (!stay.hasPage) throw failure;
    return stay;
  }
}

/**
 * Makes the default export of a remote's routes file from an app that uses Vue Router. The factory
 * runs for each request, and each time a visitor enters the prefix. It gets the hub's router, and the
 * app's view.
 */
export function defineRemote(factory: (hub: HostRouter, view: AppView) => App): LazyRouteConfig {
  return [new Remote(factory).route];
}
