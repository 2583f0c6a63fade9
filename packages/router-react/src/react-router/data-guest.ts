// A data router in the browser. data-guest-static.ts takes this file's place on a server.
import type { GuestFactory, GuestHost, GuestMove } from '@esmx/router/guest';
import { createElement } from 'react';
import type { DataRouter, RouteObject } from 'react-router';
import { createBrowserRouter, matchRoutes, RouterProvider } from '#react-router';
import { type Detail, Driver } from './driver.ts';
import type { DataRemoteOptions } from './options.ts';
import { CARRY_KEY, type ServedData, unpack } from './served-data.ts';
import { defineShell } from './shell.ts';

/** Without their code the server's HTML cannot hydrate, and the router would run their loaders again. */
async function loadLazy(route: RouteObject): Promise<void> {
  const { lazy = {} } = route;
  const loadEach = Object.entries(lazy).map(async ([key, load]) => [
    key,
    await (load as () => unknown)(),
  ]);
  const loaded =
    typeof lazy === 'function' ? await lazy() : Object.fromEntries(await Promise.all(loadEach));
  for (const [key, value] of Object.entries(loaded ?? {})) {
    (route as Record<string, unknown>)[key] ??= value;
  }
  delete route.lazy;
}

/** `onStart` gets each visit's router, as its components see it. */
export function dataGuest(
  { routes: given, wrap, options }: DataRemoteOptions,
  onStart?: (router: DataRouter, host: GuestHost<Detail>) => void,
): GuestFactory<Detail> {
  const routes = given as RouteObject[];
  const shell = defineShell(wrap);

  const start = async (host: GuestHost<Detail>, move: GuestMove<Detail>): Promise<Driver> => {
    const basename = host.base || '/';
    const isFirstLoad = host.router.route === move.route;
    const served =
      isFirstLoad && host.view.carry<ServedData | undefined>(CARRY_KEY, () => undefined);
    const matches = served ? matchRoutes(routes, move.route.url.pathname, basename) : [];
    await Promise.all(matches?.map(({ route }) => loadLazy(route)) ?? []);
    const hydrationData = served ? unpack(served) : undefined;
    return new Driver(host, move, (window) =>
      createBrowserRouter(routes, { ...options, basename, window, hydrationData }),
    );
  };

  return (host) => {
    let starting: Promise<Driver> | undefined;
    let driver: Driver;
    const app = shell(host, () =>
      createElement(RouterProvider, { ...options, router: driver.front.router }),
    );
    return {
      async navigate(move) {
        if (starting) return (await starting).navigate(move);
        starting = start(host, move);
        driver = await starting;
        onStart?.(driver.front.router, host);
        // With no other page to keep up meanwhile, the app shows its own `HydrateFallback`.
        return host.router.route === move.route || driver.enter(move);
      },
      leave: (move) => !driver.blocks(move),
      show: (move) => driver.show(move),
      mount: app.mount,
      hydration(el) {
        driver.front.prepareToHydrate();
        return app.hydration?.(el);
      },
      unmount() {
        // `<ScrollRestoration>` hands scrolling back to the browser as it goes, and not to the hub.
        const { scrollRestoration } = history;
        app.unmount();
        history.scrollRestoration = scrollRestoration;
        starting?.then(
          (started) => started.dispose(),
          () => {},
        );
      },
    };
  };
}
