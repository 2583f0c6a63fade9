import { channel } from 'node:diagnostics_channel';
import type { Core } from '../core.ts';
import type { Load } from '../data/loaders.ts';
import type { Route } from '../route.ts';
import type { RouteParsedConfig } from '../types/config.ts';

const timings = channel('esmx:loader');
const errors = channel('esmx:error');
const controllers = new WeakMap<Core, AbortController>();

function controllerOf(core: Core): AbortController {
  const known = controllers.get(core);
  if (known) return known;
  const controller = new AbortController();
  controllers.set(core, controller);
  const { res } = core.options;
  if (res?.destroyed) controller.abort();
  else res?.once?.('close', () => res.writableFinished || controller.abort());
  return controller;
}

/** Aborted when the visitor has left, or the render has been given up. */
export const renderSignal = (core: Core): AbortSignal => controllerOf(core).signal;

export function abortRequest(core: Core): void {
  controllerOf(core).abort();
  for (const load of core.page?.loads ?? []) load?.controller?.abort();
}

/** An error view hides the error from the server around it, which may want to show or count it. */
export function observeError(error: unknown, req: unknown): void {
  errors.publish({ error, req });
}

/** Ties a loader to the request, and returns what to call when it ends if anyone is timing it. */
export function observeLoader(
  core: Core,
  load: Load,
  record: RouteParsedConfig,
): (() => void) | undefined {
  const { req, res } = core.options;
  const abort = (): void => {
    load.controller ??= new AbortController();
    load.controller.abort();
  };
  if (res?.destroyed) abort();
  else if (res) watch(core, abort);
  if (!timings.hasSubscribers) return undefined;
  const began = performance.now();
  return () => timings.publish({ path: record.pattern, duration: performance.now() - began, req });
}

const watchers = new WeakMap<Core, (() => void)[]>();

/** One listener for all of a request's loaders: Node warns from the eleventh on. */
function watch(core: Core, abort: () => void): void {
  const known = watchers.get(core);
  if (known) {
    known.push(abort);
    return;
  }
  const all = [abort];
  const { res } = core.options;
  watchers.set(core, all);
  res?.once?.('close', () => {
    if (!res.writableFinished) for (const each of all) each();
  });
}

/** Puts a route's status on the response; with a `location`, as a redirect. */
export function respond(core: Core, route: Route, location?: string): void {
  if (typeof document === 'object' && !core.options.res) return;
  if (location && !/^30[12378]$/.test(`${route.statusCode}`)) route.statusCode = 302;
  // A redirect to another site commits no page, yet `router.route` must tell of it.
  if (location && !core.page) core.router.route.statusCode = route.statusCode;
  const { res } = core.options;
  if (!res || res.headersSent) return;
  if (route.statusCode) res.statusCode = route.statusCode;
  if (location) res.setHeader('Location', location);
}
