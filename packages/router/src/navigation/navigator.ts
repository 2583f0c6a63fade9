import type { Entry } from '../matcher/entry.ts';
import { loadTree } from '../matcher/matcher.ts';
import { chainOf, type Route } from '../matcher/route.ts';
import { ignore } from '../platform.ts';
import { type RouteLocation, type RouteLocationInput, RouteType } from '../types/location.ts';
import { Navigation } from './navigation.ts';
import type { Crew, Purpose } from './trip.ts';

const PLAIN: Purpose = {};

/** The ways in which one router's navigations begin. */
export class Navigator {
  readonly #crew: Crew;
  #initial?: Route;

  constructor(crew: Crew) {
    this.#crew = crew;
  }

  /** The page on view. Before the first navigation: the current location, with nothing loaded. */
  get route(): Route {
    const { progress, resolver } = this.#crew;
    if (progress.route) return progress.route;
    this.#initial ??= resolver.resolve(this.currentEntry, RouteType.replace);
    return this.#initial;
  }

  get currentEntry(): RouteLocation {
    const { resolver, history } = this.#crew;
    return { url: resolver.origin + history.href(resolver.prefix), state: history.state() };
  }

  navigate(target: RouteLocationInput, type: RouteType, purpose = PLAIN): Promise<Route> {
    try {
      const to = this.#crew.resolver.resolve(target, type);
      return new Navigation(this.#crew, target, to, purpose).run();
    } catch (error) {
      this.#crew.reporter.report(error);
      return Promise.reject(error);
    }
  }

  async start(): Promise<void> {
    const { progress, router } = this.#crew;
    if (!progress.isReady && !progress.pending)
      await router.replace(this.currentEntry).catch(ignore);
    while (!progress.isReady && progress.pending) await progress.nextChange();
  }

  async travel(delta: number, type: RouteType): Promise<Route | null> {
    const { history, options, router } = this.#crew;
    if (delta && (await history.move(delta))) return this.followHistory(type);
    if (delta < 0) options.handleBackBoundary?.(router);
    return null;
  }

  /** Shows the entry that history has moved to, unless the move only closed layers. */
  async followHistory(type: RouteType): Promise<Route> {
    return this.#crew.history.layers?.release()
      ? this.route
      : this.navigate(this.currentEntry, type);
  }

  async refresh(isRetry: boolean): Promise<Route> {
    const { progress, loaders } = this.#crew;
    // The navigation under way must not be lost, and may itself hold data that is now stale.
    while (progress.pending) await progress.nextChange();
    loaders.forgetPrefetched();
    const { url, state } = this.route;
    // No guard has passed without a page, so that case is an ordinary navigation.
    const isRefresh = !!progress.page;
    return this.navigate({ url, state }, RouteType.replace, { isRefresh, isRetry });
  }

  async prefetch(target: RouteLocationInput): Promise<unknown> {
    const { resolver, loaders, progress, screen } = this.#crew;
    screen?.noteRoutes();
    const route = resolver.resolve(target, RouteType.push);
    if (!route.config?.lazy) return loaders.prefetch(route, progress.page);
    await loadTree(chainOf(route).at(-1) as Entry);
    return this.prefetch(target);
  }
}
