import type { ReactAppOptions } from '@esmx/router-react';
import type { ComponentType } from 'react';

interface CommonOptions {
  /** Puts providers around the app. Called for each request and each mount. */
  wrap?: ReactAppOptions['wrap'];
  /**
   * What the app gave to `BrowserRouter`, or to `createBrowserRouter` and `RouterProvider`, such as
   * `future`. The hub's prefix takes the place of `basename`.
   */
  options?: Record<string, unknown>;
}

export interface RoutesRemoteOptions extends CommonOptions {
  /** What stood inside `BrowserRouter`. */
  component: ComponentType;
  routes?: never;
}

export interface DataRemoteOptions extends CommonOptions {
  /** What `createBrowserRouter` was given. */
  routes: readonly object[];
  component?: never;
}
