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

export const globals = (): { properties: PropertyDescriptorMap; components: object } => ({
  properties: PROPERTIES,
  components: { RouterLink, RouterView },
});

/** Says whether they were missing. */
export function register(app: App): boolean {
  const shared = globalsOf(app);
  if ('$router' in shared) return false;
  Object.defineProperties(shared, PROPERTIES);
  app.component('RouterLink', RouterLink);
  app.component('RouterView', RouterView);
  return true;
}

/** Registers `RouterLink`, `RouterView`, `$router` and `$route` with a Vue 3 app, or with Vue 2. */
export function install(target: object): void {
  if (register(target as App)) adopt(target as App);
}

export const RouterPlugin = { install };
