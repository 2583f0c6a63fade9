import { createExchange, type Exchange } from '#server';
import { Arrival } from './apps/arrival.ts';
import { Cast } from './apps/cast.ts';
import { Lookup } from './apps/lookup.ts';
import { Stage } from './apps/stage.ts';
import { WINDOW_EXIT } from './browser/exit.ts';
import type { Layer } from './browser/layer.ts';
import { createScreen } from './browser/screen.ts';
import { Deferrals } from './data/deferred.ts';
import { Loaders } from './data/loaders.ts';
import type { Page } from './data/page.ts';
import { BrowserHistory } from './history/browser.ts';
import type { History } from './history/history.ts';
import { MemoryHistory } from './history/memory.ts';
import { Matcher } from './matcher/matcher.ts';
import { Resolver } from './matcher/resolver.ts';
import { Guards } from './navigation/guards.ts';
import { Navigator } from './navigation/navigator.ts';
import { Progress } from './navigation/progress.ts';
import { ignore, inBrowser } from './platform.ts';
import { Reporter } from './reporter.ts';
import type { Router } from './router.ts';
import type { RouteConfig } from './types/config.ts';
import { RouteType } from './types/location.ts';
import type { RouterOptions } from './types/options.ts';

const NO_ROUTES: RouteConfig[] = [];

/** The parts of one router, for the public class alone. Each part is given only those it uses. */
export interface Parts {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly matcher: Matcher;
  readonly resolver: Resolver;
  readonly history: History;
  readonly progress: Progress;
  readonly guards: Guards;
  readonly reporter: Reporter;
  readonly deferrals: Deferrals;
  readonly cast: Cast;
  readonly stage: Stage;
  readonly navigator: Navigator;
  readonly exchange: Exchange | undefined;
  readonly opening: Opening | undefined;
}

/** What a layer's router is built on. */
export interface Opening {
  readonly layer: Layer;
  readonly below: Parts;
}

function matcherFor({ routes = NO_ROUTES }: RouterOptions, below?: Parts): Matcher {
  // With the same routes, a layer also sees those that were added at run time.
  return below?.options.routes === routes ? below.matcher : new Matcher(routes);
}

/** Makes the parts of a router from the bottom up, and connects them. */
export function assemble(router: Router, options: RouterOptions, opening?: Opening): Parts {
  const below = opening?.below;
  const matcher = matcherFor(options, below);
  const browsing = router.mode === 'history' ? new AbortController() : undefined;
  const follow = (): unknown => navigator.followHistory(RouteType.unknown).catch(ignore);
  const retry = (): unknown => navigator.refresh(true).catch(ignore);

  const browser = browsing && new BrowserHistory(browsing.signal, follow);
  const history = browser ?? new MemoryHistory();
  const progress = new Progress(history);
  if (browsing) progress.cleanups.add(() => browsing.abort());
  const resolver = new Resolver(router, options, matcher, progress);
  const exchange = createExchange(router, progress);
  const reporter = new Reporter(router, exchange, below?.reporter);
  const guards = new Guards(
    opening && { guards: opening.below.guards, scope: opening.layer.scope },
  );
  const deferrals = new Deferrals();
  const showFailure = (page: Page): void => {
    arrival?.endHydrating();
    stage.redraw(page);
  };
  const arrival = inBrowser() && !opening ? new Arrival(deferrals, showFailure) : undefined;
  const lookup = new Lookup();
  const cast = below?.cast ?? new Cast();
  const stage: Stage = new Stage(
    { router, options, progress, reporter, deferrals, arrival, lookup, cast, server: exchange },
    retry,
  );
  const screen =
    browser &&
    createScreen(
      { options, history: browser, progress, resolver, reporter, matcher, cast },
      browsing.signal,
    );
  const navigator = new Navigator({
    router,
    options,
    resolver,
    history,
    progress,
    guards,
    reporter,
    screen,
    loaders: new Loaders(router, stage, deferrals, exchange),
    display: stage,
    responder: exchange,
    exit: inBrowser() && !router.res ? WINDOW_EXIT : exchange,
  });
  return {
    router,
    options,
    matcher,
    resolver,
    history,
    progress,
    guards,
    reporter,
    deferrals,
    cast,
    stage,
    navigator,
    exchange,
    opening,
  };
}
