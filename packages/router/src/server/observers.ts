// What a router tells the process around it. Esmx's core makes logs, spans and metrics of it, and
// every later core reads these messages, so their fields never change.
import { channel } from 'node:diagnostics_channel';
import type { Load } from '../data/load.ts';
import { NotFound, Redirect } from '../data/signals.ts';
import type { Entry } from '../matcher/entry.ts';
import { chainOf, type Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { RouteLoader } from '../types/config.ts';
import { cluesOf } from './clues.ts';

const timings = channel('esmx:loader');
const errors = channel('esmx:error');
const routes = channel('esmx:route');
/** A subscriber may put its own function around a message's `run`, as a span has to be. */
const work = channel('esmx:work');

interface Work<Result> {
  kind: 'loader' | 'app';
  route?: string;
  clues(): unknown[];
  isFault(thrown: unknown): boolean;
  run(): Result;
}

function perform<Result>(message: Work<Result>): Result {
  work.publish(message);
  return message.run();
}

export const isWatched = (): boolean => work.hasSubscribers;

export function watchApp<Result>(clues: () => unknown[], run: () => Result): Result {
  return perform({ kind: 'app', clues, isFault: () => true, run });
}

/** The loader itself, unless somebody listens. */
export function watchLoader(load: Load, entry: Entry, loader: RouteLoader): RouteLoader {
  if (!isWatched() && !timings.hasSubscribers) return loader;
  const { pattern } = entry.record;
  const isFault = (thrown: unknown): boolean =>
    !(thrown instanceof Redirect || thrown instanceof NotFound || load.isAborted);
  return async (route, context) => {
    const began = performance.now();
    const clues = (): unknown[] => [loader, ...cluesOf(entry)];
    const run = async (): Promise<unknown> => loader(route, context);
    try {
      return await perform({ kind: 'loader', route: pattern, clues, isFault, run });
    } finally {
      const req = context.router.req ?? undefined;
      timings.publish({ path: pattern, duration: performance.now() - began, req });
    }
  };
}

export function announceRoute(route: Route): void {
  const entry = routes.hasSubscribers ? chainOf(route).at(-1) : undefined;
  if (entry) routes.publish({ route: entry.record.pattern, clues: cluesOf(entry) });
}

export function announceError(error: unknown, { req }: Router, clues: unknown[]): void {
  errors.publish({ error, req: req ?? undefined, clues });
}
