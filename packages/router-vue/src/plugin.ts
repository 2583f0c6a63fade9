import type { Route, Router } from '@esmx/router';
import type { App } from 'vue';
import { adopt, globalsOf, placeOf, RouterView } from '#vue';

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

// Shared by all apps: getters made per request would keep each request's app in memory for long.
// They give undefined without a router, as tools walk the properties of every Vue 2 instance.
const PROPERTIES: PropertyDescriptorMap = {
  $router: {
    configurable: true,
    get() {
      return placeOf(this)?.view.router;
    },
  },
  $route: {
    configurable: true,
    get() {
      return placeOf(this)?.state.value.route;
    },
  },
};

/** Registers `RouterLink`, `RouterView`, `$router` and `$route` with a Vue 3 app, or with Vue 2. */
export function install(target: object): void {
  const app = target as App;
  const globals = globalsOf(app);
  if ('$router' in globals) return;
  Object.defineProperties(globals, PROPERTIES);
  app.component('RouterLink', RouterLink);
  app.component('RouterView', RouterView);
  adopt(app);
}

export const RouterPlugin = { install };
