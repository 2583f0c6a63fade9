import type { Entry } from '../matcher/entry.ts';
import { fillMatched } from '../matcher/pattern.ts';
import { chainOf, opensElsewhere, type Route } from '../matcher/route.ts';
import { isThenable } from '../platform.ts';
import type { RouteConfirmHook, RouteHandleHook } from '../types/location.ts';
import { fillInLazyRoute, loadPage } from './loading.ts';
import { GO_ON, type Outcome, outcomeOf } from './outcome.ts';
import type { Trip } from './trip.ts';

export interface Step {
  /** What errors call it. */
  readonly task: string;
  /** The route that it guards, if it is one route's. */
  readonly entry?: Entry;
  run(trip: Trip): Outcome | Promise<Outcome>;
}

/** All that must pass before a page is shown: the guard table of docs/routing.md, row by row. */
export function stepsOf(trip: Trip): Step[] {
  const { crew, to, from, purpose } = trip;
  const { guards, options } = crew;
  const showsPage = !opensElsewhere(to);
  const steps: Step[] = [];
  const step = (task: string, run: Step['run'], applies: unknown): void => {
    if (applies) steps.push({ task, run });
  };
  const guard = (task: string, hook: RouteConfirmHook | null | undefined, entry?: Entry): void => {
    if (hook) steps.push({ task, entry, run: () => runGuard(trip, hook) });
  };

  if (isForFallback(trip)) return [{ task: 'fallback', run: handOver }];
  step('lazy', fillInLazyRoute, to.config?.lazy);
  if (trip.staysPut) return [...steps, { task: 'load', run: loadPage }];

  step('fallback', tellFallback, !to.config && options.fallback && !purpose.isRefresh);
  guard('redirect', redirectOf(to));
  guard('override', overrideOf(to, from));
  for (const { record } of routesLeft(to, from)) guard('beforeLeave', record.beforeLeave);
  guard('layer', guards.scope);
  for (const hook of guards.list('beforeEach')) guard('beforeEach', hook);
  if (showsPage) {
    for (const entry of chainOf(to)) guard(...arrivalAt(entry, trip), entry);
    steps.push({ task: 'load', run: loadPage });
    for (const hook of guards.list('beforeResolve')) guard('beforeResolve', hook);
  }
  guard('confirm', to.confirm);
  step('commit', handOver, !showsPage);
  return steps;
}

/** A URL outside the base, or a window for one that matches nothing. */
function isForFallback({ isOutside, to, purpose }: Trip): boolean {
  return isOutside || (opensElsewhere(to) && !purpose.open && !to.config);
}

function redirectOf(to: Route): RouteConfirmHook | undefined {
  const redirect = to.config?.redirect;
  if (typeof redirect === 'function') return redirect;
  const location = typeof redirect === 'string' ? { path: redirect } : redirect;
  if (!redirect || !location) return undefined;
  const { keys } = chainOf(to).at(-1) as Entry;
  const { path, params } = location;
  // A pattern of nothing but an empty param stands for the root.
  return () => ({
    ...location,
    path: path && (fillMatched(path, keys, { ...to.paramsArray, ...params }) || '/'),
  });
}

function overrideOf(to: Route, from: Route | null): RouteConfirmHook | undefined {
  return from && /^(push|replace)/.test(to.type) ? to.config?.override : undefined;
}

/** Child first. The page stays behind a new window or a layer. */
function routesLeft(to: Route, from: Route | null): Entry[] {
  if (!from || to.type === 'pushWindow' || to.type === 'pushLayer') return [];
  return chainOf(from)
    .filter((entry) => !chainOf(to).includes(entry))
    .reverse();
}

/** The guard of a route that the navigation enters, or stays in. */
function arrivalAt(entry: Entry, trip: Trip): [task: string, hook: RouteConfirmHook | undefined] {
  const { crew, to, from } = trip;
  const stays = from?.matched.includes(entry.record);
  const task = stays ? 'beforeUpdate' : 'beforeEnter';
  const hook = stays && to.fullPath === from?.fullPath ? undefined : entry.record[task];
  return [task, hook && ((...args) => crew.display.around(entry, to, () => hook(...args)))];
}

function runGuard(trip: Trip, hook: RouteConfirmHook): Outcome | Promise<Outcome> {
  const result = hook(trip.to, trip.from, trip.crew.router);
  return isThenable(result) ? trip.wait(result).then(outcomeOf) : outcomeOf(result);
}

/** An unmatched URL of our own is shown as a 404, unless the fallback navigates elsewhere. */
async function tellFallback(trip: Trip): Promise<Outcome> {
  const { crew, to, from } = trip;
  to.handleResult = await crew.options.fallback?.(to, from, crew.router);
  return trip.isOvertaken ? { kind: 'giveWay' } : GO_ON;
}

/** Opens the layer, or leaves the URL to the fallback. */
function handOver({ crew, purpose, isOutside }: Trip): Outcome {
  const leave: RouteHandleHook = (to) => crew.exit?.leave(to, crew.resolver.hrefOf(to.url));
  const open = isOutside ? undefined : purpose.open;
  return { kind: 'handOver', handler: open ?? crew.options.fallback ?? leave };
}
