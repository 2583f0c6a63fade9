// Bundled by each module that imports it, with that module's own React Router. So it reaches the
// rest of the adapter by the package's name, which may lead to a shared copy.
import type { LazyRouteConfig } from '@esmx/router';
import { defineGuest } from '@esmx/router/guest';
import { dataGuest } from '#data-guest';
import type { DataRemoteOptions, RoutesRemoteOptions } from './options.ts';
import { routesGuest } from './routes-guest.ts';

export type { DataRemoteOptions, RoutesRemoteOptions };

/** Makes the default export of a remote's routes file from an app that uses React Router. */
export function defineRemote(app: RoutesRemoteOptions | DataRemoteOptions): LazyRouteConfig {
  if (Array.isArray(app?.routes) && !app.component) return defineGuest(dataGuest(app));
  if (app?.component && !app.routes) return defineGuest(routesGuest(app));
  throw new TypeError(
    'defineRemote takes { component }, with what stood inside BrowserRouter, or { routes }, with the array that createBrowserRouter was given',
  );
}
