import { NavigationFailureType } from '@esmx/router';
import type { NavigationFailure, RouteLocationNormalized } from './types.ts';

export type FailureKind = 'aborted' | 'cancelled' | 'duplicated';

const failures = new WeakSet<object>();

export function createFailure(
  kind: FailureKind,
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
): NavigationFailure {
  const error = new Error(`Navigation from ${from.fullPath} to ${to.fullPath} was ${kind}`);
  failures.add(error);
  return Object.assign(error, { type: NavigationFailureType[kind], to, from });
}

/** Whether a value is what a navigation that went nowhere resolves to, of any of the given types. */
export const isNavigationFailure = (value: unknown, type = -1): value is NavigationFailure =>
  failures.has(value as object) && !!((value as NavigationFailure).type & type);

export const compatError = (message: string): Error =>
  new Error(`[@esmx/router-vue/compat] ${message}`);

export function unsupported(name: string, remedy: string): never {
  throw compatError(`${name} is not supported. ${remedy}`);
}

/** Not supported: throws. */
export const createRouterMatcher = (): never =>
  unsupported('createRouterMatcher', 'Use router.resolve and router.getRoutes.');
