import type { RouteMatchType } from '../types/location.ts';
import { normalize } from './pattern.ts';
import type { Route } from './route.ts';

/** The same for all spellings of a path, and with a last slash, so that whole segments compare. */
export function comparablePath(pathname: string): string {
  const path = normalize(pathname).toLowerCase();
  return path.endsWith('/') ? path : `${path}/`;
}

const comparable = ({ url }: Route): string => url.origin + comparablePath(url.pathname);

/** Whether `current` is at `target` (`exact`), at or below it (`include`) or on its record. */
export function isRouteMatched(current: Route, target: Route, type: RouteMatchType): boolean {
  if (type === 'route') return !!target.config && current.config === target.config;
  const here = comparable(current);
  const there = comparable(target);
  return type === 'exact' ? here === there : here.startsWith(there);
}
