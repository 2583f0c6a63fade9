import type { RouteMatchType } from '../types/location.ts';
import { normalize } from './pattern.ts';
import type { Route } from './route.ts';

const comparable = ({ url }: Route): string =>
  url.origin + normalize(url.pathname).toLowerCase().replace(/\/?$/, '/');

/** Whether `current` is at `target` (`exact`), at or below it (`include`) or on its record. */
export function isRouteMatched(current: Route, target: Route, type: RouteMatchType): boolean {
  if (type === 'route') return !!target.config && current.config === target.config;
  const here = comparable(current);
  const there = comparable(target);
  return type === 'exact' ? here === there : here.startsWith(there);
}
