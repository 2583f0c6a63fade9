import { abortLoads } from '../data/loaders.ts';
import { NotFound, Redirect } from '../data/signals.ts';
import type { Entry } from '../matcher/entry.ts';
import { loadTree } from '../matcher/matcher.ts';
import { chainOf, opensElsewhere } from '../matcher/route.ts';
import { GO_ON, type Outcome } from './outcome.ts';
import type { Trip } from './trip.ts';

/** The step that imports a `lazy` route's module. If that fails, the page shows an error there. */
export async function fillInLazyRoute(trip: Trip): Promise<Outcome> {
  const chain = chainOf(trip.to);
  try {
    await trip.wait(loadTree(chain.at(-1) as Entry));
    return { kind: 'rematch' };
  } catch (error) {
    return opensElsewhere(trip.to) ? GO_ON : breakAt(trip, chain.length - 1, error, true);
  }
}

/** The step that loads components and data, side by side. */
export function loadPage(trip: Trip): Outcome | Promise<Outcome> {
  const { crew, page, from, purpose } = trip;
  const served = from ? undefined : crew.display.adopt(page);
  const isFresh = purpose.isRefresh || trip.to.type === 'restartApp';
  crew.loaders.start(page, isFresh ? 'fresh' : crew.progress.page, served);
  return page.loads.some((load) => load?.promise) ? trip.wait(firstFailure(trip)) : GO_ON;
}

/** The outermost route decides, whichever fails first. */
async function firstFailure(trip: Trip): Promise<Outcome> {
  const { crew, page } = trip;
  for (const [index, load] of page.loads.entries()) {
    if (!load?.promise) continue;
    try {
      await load.promise;
    } catch (error) {
      if (error instanceof Redirect) return { kind: 'redirect', to: error.to };
      // The visitor has left: there is nothing to show and nothing to report.
      if (load.isAborted) return { kind: 'abandon' };
      abortLoads(page, crew.progress.page, index);
      return breakAt(trip, index, error, load.importFailed);
    }
  }
  return GO_ON;
}

/** Records a failure of the page, unless the document is being loaded again to mend it. */
function breakAt(trip: Trip, index: number, error: unknown, isImport: boolean): Outcome {
  const { crew, page, to, from, purpose } = trip;
  if (trip.isOvertaken) return GO_ON;
  if (isImport && crew.screen?.reloadFor(error, to, !!purpose.isRetry)) return { kind: 'abandon' };
  const isMissing = error instanceof NotFound;
  const { lazy, app } = to.matched[index] ?? {};
  page.failure = { index, error, status: isMissing ? 404 : 500, fatal: !!lazy && !app };
  if (!isMissing) crew.reporter.report(error, to, from);
  return GO_ON;
}
