// Bundled by each module that imports it. So it reaches the rest of the adapter by the package's
// name, which may lead to a shared copy.
import type { AppView, LazyRouteConfig, Router } from '@esmx/router';
import { defineGuest, type GuestHost } from '@esmx/router/guest';
import { defineVueApp } from '@esmx/router-vue';
import { type Call, Driver } from './driver.ts';
import { FactoryGuards } from './factory-guards.ts';
import type { VueRouter } from './types.ts';

/** What the app gave to `new Vue`. */
export interface RootOptions {
  router: object;
  render(createElement: (...args: unknown[]) => unknown): unknown;
  [option: string]: unknown;
}

interface Root {
  readonly $options: { extends: RootOptions };
  readonly $createElement: never;
}

/** Shows what the root's own `render` gives. The adapter's root puts an element around it. */
const Content = {
  functional: true,
  render: (_create: unknown, { parent }: { parent: Root }): unknown =>
    parent.$options.extends.render.call(parent, parent.$createElement),
};

/** A server makes the root only once it is asked for, where ambient.ts keeps it. */
function askForRoot(): void {
  const apps = Reflect.get(globalThis, Symbol.for('esmx.vue2.app'));
  apps?.getStore()?.();
}

function check(options: RootOptions | undefined): VueRouter {
  const router = options?.router as VueRouter | undefined;
  if (router?.history && typeof options?.render === 'function') return router;
  throw new TypeError(
    'The factory of defineRemote must return what `new Vue` was given, with `router` and `render`, and not an instance or a promise.',
  );
}

/**
 * Makes the default export of a remote's routes file from a Vue 2 app that uses vue-router 3. The
 * factory runs for each request, and each time a visitor enters the prefix.
 */
export function defineRemote(
  factory: (hub: Router, view: AppView) => RootOptions,
): LazyRouteConfig {
  const hosts = new WeakMap<AppView, GuestHost<Call>>();
  const drivers = new WeakMap<AppView, Driver>();
  const served = new WeakSet<VueRouter>();
  const guards = new FactoryGuards();
  let needsProbe = typeof document !== 'object';

  const app = defineVueApp<object>({
    component: Content,
    setup(root, hub, view) {
      // Found at a second request, a shared router would pass a release's trial and then fail live.
      if (needsProbe) served.add(check(factory(hub, view)));
      needsProbe = false;
      const dropOldGuards = guards.watch();
      const options = factory(hub, view);
      const router = check(options);
      if (served.has(router)) {
        throw new Error(
          'On a server, visitors would share this router. Call `new VueRouter` inside the factory of defineRemote, or put `ssr: false` on the route.',
        );
      }
      if (typeof document !== 'object') served.add(router);
      else dropOldGuards(router);
      drivers.set(view, new Driver(hosts.get(view) as GuestHost<Call>, router));
      Object.assign(root, { extends: options, router });
    },
  });

  return defineGuest<Call>((host) => {
    const { router, view } = host;
    hosts.set(view, host);
    const running = app(router, view);
    // This makes the root, which guards may ask for, and on a server lets them find its stores.
    const withDriver = <Result>(work: (driver: Driver) => Result): Result =>
      app.around?.(() => {
        askForRoot();
        return work(drivers.get(view) as Driver);
      }, view) as Result;
    return {
      ...running,
      // Vue 2 knows the server's HTML by a mark, so the root that the guards have seen can hydrate.
      hydration: running.mount,
      navigate: (move) => withDriver((driver) => driver.navigate(move)),
      leave: (move) => withDriver((driver) => driver.leave(move)),
      show: (move) => withDriver((driver) => driver.show(move)),
    };
  });
}
