export { NavigationFailureType } from '@esmx/router';
export {
  matchedRouteKey,
  onBeforeRouteLeave,
  onBeforeRouteUpdate,
  routeLocationKey,
  routerKey,
  routerViewLocationKey,
  useRoute,
  useRouter,
  viewDepthKey,
} from './composables.ts';
export { parseQuery, stringifyQuery } from './encoding.ts';
export { createRouterMatcher, isNavigationFailure } from './errors.ts';
export { loadRouteLocation } from './guards.ts';
export { createMemoryHistory, createWebHashHistory, createWebHistory } from './history.ts';
export { RouterLink, type UseLinkOptions, type UseLinkReturn, useLink } from './link.ts';
export { START_LOCATION } from './location.ts';
export { defineRemote } from './remote.ts';
export { createRouter } from './router.ts';
export type {
  LocationQuery,
  LocationQueryRaw,
  NavigationFailure,
  NavigationGuard,
  NavigationGuardNext,
  NavigationGuardReturn,
  NavigationHookAfter,
  RouteComponent,
  RouteLocationNormalized,
  RouteLocationNormalizedLoaded,
  RouteLocationRaw,
  RouteLocationResolved,
  RouteMeta,
  RouteParams,
  RouteParamsRaw,
  RouteRecordName,
  RouteRecordNormalized,
  RouteRecordRaw,
  Router,
  RouterHistory,
  RouterOptions,
  RouterScrollBehavior,
} from './types.ts';
export { RouterView } from './view.ts';
