import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { AppView, RouterMicroApp, RouterMicroAppOptions } from '../types/app.ts';
import type { LazyRouteConfig, RouteConfig } from '../types/config.ts';
import type { RouteConfirmHook } from '../types/location.ts';
import { baseOf, REST } from './moves.ts';
import type { GuestFactory } from './types.ts';
import { Visit } from './visit.ts';

/** A visit, with what it has registered with its router. */
interface Open<Detail> {
  readonly visit: Visit<Detail>;
  readonly removers: (() => void)[];
}

/** A guest as one route of the hub's. It has a visit for each router that is in it. */
class Remote<Detail> {
  readonly #factory: GuestFactory<Detail>;
  readonly #open = new WeakMap<Router, Open<Detail>>();
  /** The view that the app will get, known while its guards run. */
  readonly #views = new WeakMap<Router, AppView>();
  /** What kept the guest from starting at a route. A retry has a new route. */
  readonly #broken = new WeakMap<Route, unknown>();
  /** That of the router which owns the document, and so its title. */
  #ofDocument?: Visit<Detail>;

  constructor(factory: GuestFactory<Detail>) {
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
      head: () => this.#ofDocument?.head(),
      beforeEnter: this.#enter,
      beforeLeave: (to, _from, router) => this.#open.get(router)?.visit.leave(to),
    };
  }

  readonly #enter: RouteConfirmHook = async (to, from, router) => {
    // The shell does not wait for a guest, whose data may still be on its way with its HTML.
    if (!from && router.mode === 'history') return true;
    try {
      return await this.#visitAt(to, this.#views.get(router) as AppView).navigate(to, !from);
    } catch (error) {
      if (router.pending !== to) throw error;
      // With no page of its own to stay on, the app fails in its outlet and the hub's page lives.
      this.#end(router);
      this.#broken.set(to, error);
      return true;
    }
  };

  readonly #app: RouterMicroApp = (router, view) => {
    let stop: (() => void) | undefined;
    let isStopped = false;
    /** Gives the guest once it has a page, and whether that is the one that the server had. */
    const prepare = async (): Promise<[RouterMicroAppOptions, boolean]> => {
      if (this.#broken.has(router.route)) throw this.#broken.get(router.route);
      const visit = this.#visitAt(router.route, view);
      visit.rest();
      return [visit.guest, visit.hasPage || (await visit.catchUp())];
    };
    const run = async (el: HTMLElement, isServed: boolean): Promise<unknown> => {
      const [guest, isSamePage] = await prepare();
      if (isStopped) return undefined;
      if (isServed && isSamePage && guest.hydration) return guest.hydration(el);
      el.replaceChildren();
      return guest.mount(el);
    };
    const start = (el: HTMLElement, isServed: boolean): Promise<unknown> => {
      // A base with params, such as a language, can change while the app stays matched.
      let base = baseOf(router.route);
      stop = view.subscribe(() => {
        if (base === baseOf(router.route)) return;
        base = baseOf(router.route);
        run(el, false).catch((error) => view.fail(error, -1));
      });
      return run(el, isServed);
    };
    return {
      mount: (el) => start(el, false),
      hydration: (el) => start(el, true),
      unmount: () => {
        isStopped = true;
        stop?.();
        this.#end(router);
      },
      renderToString: async () => (await prepare())[0].renderToString?.() ?? '',
    };
  };

  #isOurs(route: Route | null): boolean {
    return route?.config?.app === this.#app;
  }

  #visitAt(route: Route, view: AppView): Visit<Detail> {
    const { router } = view;
    const known = this.#open.get(router)?.visit;
    if (known?.view === view && known.base === baseOf(route)) return known;
    this.#end(router);
    const visit = new Visit(this.#factory, view, route);
    const removers = [
      // Not `beforeUpdate`, which skips a move to the same URL, such as a form's.
      router.beforeResolve((to, from, moving) => {
        const staysInside = moving === router && this.#isOurs(from) && this.#isOurs(to);
        return staysInside && baseOf(to) === visit.base ? visit.navigate(to) : true;
      }),
      router.subscribe(() => {
        if (router.pending || this.#open.get(router)?.visit !== visit) return;
        if (this.#isOurs(router.route)) visit.rest();
        // A guard may turn the visitor away before the app is ever mounted.
        else this.#end(router);
      }),
    ];
    this.#open.set(router, { visit, removers });
    if (router.mode === 'history') this.#ofDocument = visit;
    return visit;
  }

  #end(router: Router): void {
    const open = this.#open.get(router);
    if (!open) return;
    this.#open.delete(router);
    if (this.#ofDocument === open.visit) this.#ofDocument = undefined;
    for (const remove of open.removers) remove();
    open.visit.guest.unmount();
  }
}

/**
 * Makes the default export of a remote's routes file from an app that has a router of its own.
 * The factory runs for each request, and each time a visitor enters the prefix.
 */
export function defineGuest<Detail = unknown>(factory: GuestFactory<Detail>): LazyRouteConfig {
  return [new Remote(factory).route];
}
