import type { Route, Router } from '@esmx/router';
import type { App } from 'vue';
import { extend, RouterView } from '#vue';
import { getRoute, getRouter } from './composables.ts';
import { RouterLink } from './link.ts';

declare module 'vue' {
  interface ComponentCustomProperties {
    readonly $router: Router;
    readonly $route: Route;
  }
  interface GlobalComponents {
    RouterLink: typeof RouterLink;
    RouterView: typeof RouterView;
  }
}

const installed = new WeakSet<object>();

/** Registers `RouterLink`, `RouterView`, `$router` and `$route` with a Vue 3 app, or with Vue 2. */
export function install(target: object): void {
  const app = target as App;
  if (installed.has(app)) return;
  installed.add(app);
  app.component('RouterLink', RouterLink);
  app.component('RouterView', RouterView);
  extend(app, { $router: getRouter, $route: getRoute });
}

export const RouterPlugin = { install };
