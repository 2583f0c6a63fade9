import {
  type Core,
  emit,
  ignore,
  isThenable,
  type Navigation,
  type Page,
  report,
} from '../core.ts';
import { abortLoads, startLoads } from '../data/loaders.ts';
import { NotFound, Redirect } from '../data/signals.ts';
import {
  isNavigationFailure,
  RouteError,
  RouteNavigationAbortedError,
  RouteSelfRedirectionError,
  RouteTaskCancelledError,
  RouteTaskExecutionError,
} from '../errors.ts';
import { isUnsafe, MAX_URL_LENGTH, resolve } from '../location.ts';
import type { Entry } from '../matcher/entry.ts';
import { loadTree } from '../matcher/matcher.ts';
import { chainOf, type Route, sourceOf } from '../route.ts';
import type {
  RouteConfirmHook,
  RouteHandleHook,
  RouteLocationInput,
  RouteType,
} from '../types/location.ts';
import { commit } from './commit.ts';
import { globalSteps, guardSteps, leavesPage, type Step } from './guards.ts';
import { leave, reloadFor } from './outside.ts';

const MAX_REDIRECTS = 32;

export interface NavigateOptions {
  /** Loads the current page's data again, without guards or a history entry. */
  refresh?: boolean;
  /** The visitor asked for it from an error view. */
  retry?: boolean;
  /** What a `pushLayer` does once the guards have passed. */
  open?: RouteHandleHook;
}

function refusal(to: Route, from: Route | null): RouteError | undefined {
  if (to.url.href.length > MAX_URL_LENGTH) {
    const error = new RouteError('The URL is longer than 16 KB', 'ROUTE_URL_TOO_LONG', to, from);
    return Object.assign(error, { status: 414 });
  }
  if (isUnsafe(to.url)) {
    const error = new RouteError('The URL is a script or invalid', 'ROUTE_URL_REFUSED', to, from);
    return Object.assign(error, { status: 400 });
  }
  return undefined;
}

/** Runs one navigation, redirects included. It awaits only what is really asynchronous. */
export async function navigate(
  core: Core,
  input: RouteLocationInput,
  type: RouteType,
  { refresh = false, retry = false, open }: NavigateOptions = {},
): Promise<Route> {
  const { router, options } = core;
  const from = core.page?.route ?? null;
  const navigation: Navigation = { to: undefined as never, task: 'start' };
  let page: Page | undefined;
  let to: Route | undefined;
  let aside = true;

  const overtaken = (): boolean => !!core.destroyed || (!aside && core.pending !== navigation);
  const cancelled = (): Error => new RouteTaskCancelledError(navigation.task, navigation.to, from);
  const wait = (promise: unknown): Promise<unknown> =>
    new Promise((done, fail) => {
      const cancel = (): void => fail(cancelled());
      navigation.cancel = cancel;
      Promise.resolve(promise).then(done, fail);
      if (overtaken()) cancel();
    });
  /** Records a failure of the page, unless the document is being loaded again to mend it. */
  const broke = (target: Page, error: unknown, index: number, imported?: boolean): boolean => {
    if (overtaken()) throw cancelled();
    if (imported && reloadFor(core, error, target.route, retry)) return false;
    const missing = error instanceof NotFound;
    const { lazy, app } = target.route.matched[index] ?? {};
    target.failure = { index, error, status: missing ? 404 : 500, fatal: !!lazy && !app };
    if (!missing) report(core, error, target.route, from);
    return true;
  };

  const load = (target: Page): ReturnType<RouteConfirmHook> => {
    const values = from ? undefined : core.stage.adopt(target);
    startLoads(core, target, refresh || type === 'restartApp', values);
    const finish = async (): Promise<Awaited<ReturnType<RouteConfirmHook>>> => {
      for (const [index, item] of target.loads.entries()) {
        try {
          if (item?.promise) await item.promise;
        } catch (error) {
          if (error instanceof Redirect) return error.to;
          // The visitor has left: there is nothing to show and nothing to report.
          if (item?.controller?.signal.aborted) return ignore;
          abortLoads(core, target, index);
          return broke(target, error, index, item?.importFailed) || ignore;
        }
      }
    };
    return target.loads.some((item) => item?.promise) ? finish() : undefined;
  };

  try {
    to = resolve(core, input, type);
    navigation.to = to;
    const asked = to;
    const refused = refusal(to, from);
    if (refused) throw refused;
    aside = leavesPage(to);
    if (!aside) {
      const earlier = core.pending;
      core.pending = navigation;
      earlier?.cancel?.();
    }
    // Callers may be in the middle of rendering. A server's one navigation need not pay for this.
    if (from || core.present) {
      await (from ? undefined : wait(core.stage.parsed()));
      emit(core.listeners);
    }

    let target = input;
    let previous: Route | undefined;
    hops: for (let hops = 0; ; hops++) {
      let lazyError: [unknown] | undefined;
      while (to.config?.lazy && !lazyError) {
        navigation.task = 'lazy';
        await wait(loadTree(chainOf(to).at(-1) as Entry)).catch((error) => {
          lazyError = [error];
        });
        to = resolve(core, target, type, previous);
      }
      if (hops) to.redirectedFrom = asked;
      navigation.to = to;
      const current: Page = { route: to, loads: [] };
      page = current;

      // A request line may hold a full URL. Whatever host it names, that is no redirect.
      const outside = !sourceOf(to).inner && target !== options.req?.url;
      const fallback: RouteHandleHook = options.fallback ?? ((route) => leave(core, route));
      const steps: Step[] = [];
      const reloading =
        lazyError && !aside && !broke(current, lazyError[0], to.matched.length - 1, true);
      if (reloading) steps.push(['lazy', () => ignore]);
      else if (outside || (aside && !open && !to.config)) steps.push(['fallback', () => fallback]);
      else {
        if (!to.config && options.fallback && !refresh) {
          if (overtaken()) throw cancelled();
          navigation.task = 'fallback';
          to.handleResult = await fallback(to, from, router);
          // It has sent the visitor elsewhere, which is no failure.
          if (overtaken()) return to;
        }
        if (!refresh || hops) steps.push(...guardSteps(core, to, from));
        if (!aside) steps.push(['load', () => load(current)]);
        if (!aside && (!refresh || hops)) steps.push(...globalSteps(core, 'beforeResolve'));
        if (to.confirm) steps.push(['confirm', to.confirm]);
        if (aside) steps.push(['commit', () => open ?? fallback]);
      }

      for (const [task, hook] of steps) {
        if (overtaken()) throw cancelled();
        navigation.task = task;
        let result = hook(to, from, router);
        if (isThenable(result)) result = (await wait(result)) as typeof result;
        if (overtaken()) throw cancelled();
        if (result === false) throw new RouteNavigationAbortedError(task, to, from);
        if (typeof result === 'function') {
          abortLoads(core, current);
          if (!aside) await end(core, result !== ignore);
          to.handleResult = await result(to, from, router);
          if (aside) emit(core.afterEach, to, from, router);
          return to;
        }
        if (result && result !== true) {
          abortLoads(core, current);
          target = result as RouteLocationInput;
          previous = to;
          const next: Route = resolve(core, target, type, previous);
          if (next.url.href === to.url.href || hops === MAX_REDIRECTS) {
            throw new RouteSelfRedirectionError(asked.fullPath, next, from);
          }
          const error = refusal(next, from);
          if (error) throw error;
          to = next;
          continue hops;
        }
      }
      const shown = commit(core, current, from, refresh && !hops);
      if (shown) await shown;
      return to;
    }
  } catch (thrown) {
    if (!to) {
      report(core, thrown);
      throw thrown;
    }
    const error =
      thrown instanceof RouteError && thrown.from === from
        ? thrown
        : new RouteTaskExecutionError(navigation.task, to, from, thrown);
    if (page) abortLoads(core, page);
    // A server's caller gets the rejection; the console need not hear of every bad request.
    if (!isNavigationFailure(error) && (core.present || core.onError.length))
      report(core, error, to, from);
    if (core.pending === navigation) await end(core, true);
    throw error;
  }
}

/** Ends a navigation that shows nothing, and brings the URL back to the page on view. */
async function end(core: Core, restore: boolean): Promise<void> {
  core.pending = undefined;
  core.ready = true;
  emit(core.listeners);
  if (restore) await core.history.restore();
}
