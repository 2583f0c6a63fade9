import type { Entry } from '../matcher/entry.ts';
import { chainOf, type Route } from '../matcher/route.ts';
import type { Load } from './load.ts';

/** Where a page broke. The matched routes before `index` are still shown. */
export interface Failure {
  readonly index: number;
  readonly status: number;
  /** The app that begins at `index` cannot run, so an app around it shows the error. */
  readonly fatal?: boolean;
  readonly error?: unknown;
}

/** A route with all that was loaded for it. */
export interface Page {
  readonly route: Route;
  /** By position in `route.matched`. */
  readonly loads: (Load | undefined)[];
  failure?: Failure;
}

/** The position of the first route that the server leaves to the browser, or -1. */
export const firstClientOnly = (route: Route): number =>
  chainOf(route).findIndex(({ record }) => record.ssr === false);

/** A layer leaves the shell out: it begins at a `layer` route, or else at the innermost app. */
export function firstShown(chain: readonly Entry[], isLayer: boolean): number {
  if (!isLayer) return 0;
  const marked = chain.findIndex((entry) => entry.layer);
  const inner = chain.findIndex((entry) => entry.app === chain.at(-1)?.app);
  return Math.max(marked < 0 ? inner : marked, 0);
}
