import { isNavigationFailure, type Route, type RouteLocation } from '@esmx/router';
import { type ShallowRef, shallowRef } from 'vue';
import { inBrowser } from '#side';
import { createFailure, type FailureKind } from './errors.ts';
import { type Guards, runGuards } from './guards.ts';
import { type Host, hostAlone, hrefOf } from './history.ts';
import { resolveLocation, START_LOCATION, sameLocation } from './location.ts';
import type { Matcher } from './matcher.ts';
import { Trip } from './trip.ts';
import type {
  ErrorHook,
  NavigationFailure,
  NavigationHookAfter,
  RouteLocationNormalized,
  RouteLocationRaw,
  RouteLocationResolved,
  RouterOptions,
} from './types.ts';

export interface Hooks extends Guards {
  readonly afterEach: NavigationHookAfter[];
  readonly onError: ErrorHook[];
}

/** What the host's guard is told: go on, stop, or go there instead. */
type Verdict = boolean | RouteLocation;

const ignore = (): void => {};

/**
 * Vue Router's navigation, run as one guard of an Esmx router. That router starts and commits
 * every navigation, whoever asked for it, and alone touches the history and the scroll.
 */
export class Navigator {
  readonly options: RouterOptions;
  readonly matcher: Matcher;
  readonly hooks: Hooks;
  readonly current: ShallowRef<RouteLocationNormalized> = shallowRef(START_LOCATION);
  #host?: Host;
  #unsubscribe?: () => void;
  #base: string;
  #latest?: Trip;
  /** A trip that the host has been sent on, and will bring to `guard` under this URL. */
  #sent?: [href: string, trip: Trip];
  readonly #approved = new WeakMap<Route, Trip | undefined>();
  readonly #waiting: [resolve: () => void, reject: (error: unknown) => void][] = [];

  constructor(options: RouterOptions, matcher: Matcher, hooks: Hooks) {
    this.options = options;
    this.matcher = matcher;
    this.hooks = hooks;
    this.#base = options.history.base;
  }

  get host(): Host {
    if (this.#host) return this.#host;
    const host = hostAlone(this.options.history);
    host.router.beforeEach((route) => this.guard(route).catch(() => false));
    // The same errors reach `#fail`.
    host.router.onError(ignore);
    this.attach(host, host.router.route);
    return host;
  }

  attach(host: Host, route: Route): void {
    this.#unsubscribe?.();
    this.#host = host;
    [this.#base] = host.locate(route);
    this.#unsubscribe = host.router.subscribe(() => this.#follow(host));
  }

  /** Goes back to the start. A hub stays known, so that `push` can lead into the app again. */
  detach(): void {
    this.#overtake(undefined);
    this.#unsubscribe?.();
    if (this.#host?.alone) {
      this.#host.router.destroy();
      this.#host = undefined;
    }
    this.current.value = START_LOCATION;
  }

  resolve(to: RouteLocationRaw, from = this.current.value): RouteLocationResolved {
    const location = resolveLocation(this.matcher, this.options, to, from);
    return Object.assign(location, { href: hrefOf(this.#base, location.fullPath) });
  }

  isReady(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.current.value === START_LOCATION) this.#waiting.push([resolve, reject]);
      else resolve();
    });
  }

  /** Navigates to where the host is. */
  start(): Promise<NavigationFailure | undefined> {
    const { router, locate } = this.host;
    return this.push(locate(router.route)[1], true);
  }

  push(to: RouteLocationRaw, replace?: boolean): Promise<NavigationFailure | undefined> {
    const { router, alone } = this.host;
    const trip = new Trip(this, to, this.current.value, this.#base);
    trip.replace ||= replace;
    trip.followRoutes();
    return new Promise((resolve, reject) => {
      Object.assign(trip, { resolve, reject });
      this.#overtake(trip);
      if (!this.#isDuplicate(trip)) return this.#send(trip);
      // A second click on a link scrolls again.
      if (inBrowser && !router.pending && (!alone || this.options.scrollBehavior)) {
        const { url, state } = router.route;
        const confirm = (route: Route): void => this.#scrollBy(route, trip.from, trip.from);
        this.#sent = [url.href, trip];
        router.replace({ url, state, confirm }).catch(ignore);
      }
      this.#overtake(undefined);
    });
  }

  /** Decides on a navigation of the host's. `leaves` says that it leads out of the app. */
  async guard(route: Route, leaves = false): Promise<Verdict> {
    if (this.#approved.has(route)) return true;
    const [href, sent] = this.#sent ?? [];
    this.#sent = undefined;
    const known = href === route.url.href && !leaves ? sent : undefined;
    if (known && known !== this.#latest) return this.#isDuplicate(known);
    const { alone } = this.host;
    const trip = known ?? this.#adopt(route, leaves);
    try {
      const isTravel = !/^(push|re)/.test(route.type);
      if (!known && !leaves && trip.followRoutes() && isTravel) trip.replace = true;
      if (!(await this.#passGuards(trip, route))) return false;
    } catch (error) {
      this.#fail(trip, error, alone);
      throw error;
    }
    if (!trip.leaves) return this.#approve(trip, route);
    trip.stage = 'ended';
    return true;
  }

  /** Runs the guards, again after each redirect. False if the trip ended on the way. */
  async #passGuards(trip: Trip, route: Route): Promise<boolean> {
    const overtaken = (): boolean => this.#latest !== trip;
    while (trip.stage !== 'approved' && !this.#endsRequest(trip, route)) {
      if (this.#isDuplicate(trip)) return this.#end(trip, 'duplicated');
      trip.stage = 'guarded';
      const result = await runGuards(this.hooks, trip.to, trip.from, overtaken, trip.leaves);
      if (result === false) return this.#end(trip, 'aborted');
      if (overtaken()) return this.#end(trip, 'cancelled');
      if (result === undefined) trip.stage = 'approved';
      else trip.redirect(result);
    }
    return true;
  }

  /** A server answers a redirect at once. The target's guards are for the request that follows. */
  #endsRequest(trip: Trip, route: Route): boolean {
    if (!route.res || !trip.to.redirectedFrom) return false;
    return this.host.router.resolve(this.#locationOf(trip)).url.href !== route.url.href;
  }

  /** Lets the host go on to `route`, or sends it to where the trip has ended up. */
  #approve(trip: Trip, route: Route): Verdict {
    const { router, alone } = this.host;
    // A redirect cannot turn the host's push into a replace or the reverse, but a new start can.
    const pushes = !trip.replace && trip.from !== START_LOCATION;
    const mayRestart = trip.to.redirectedFrom && (trip.resolve || alone);
    if (mayRestart && trip.from !== START_LOCATION && pushes !== route.isPush) {
      this.#send(trip);
      return false;
    }
    const location = this.#locationOf(trip);
    const target = router.resolve(location).url.href;
    if (trip.to.redirectedFrom && target !== route.url.href) {
      this.#sent = [target, trip];
      return location;
    }
    Object.assign(route.state, trip.state);
    route.statusCode = trip.to.matched.length ? (trip.to.meta.statusCode ?? route.statusCode) : 404;
    this.#scrollBy(route, trip.to, trip.from);
    this.#approved.set(route, trip);
    return true;
  }

  /** Makes a trip of a navigation that began elsewhere: Back, a link of the hub's, a request. */
  #adopt(route: Route, leaves: boolean): Trip {
    const [base, fullPath] = leaves ? [this.#base, '/'] : this.host.locate(route);
    const trip = new Trip(this, fullPath, this.current.value, base);
    if (leaves) {
      const { path, hash, query } = route;
      const target = { path, hash, query: { ...query }, fullPath: route.fullPath, meta: {} };
      trip.to = { ...START_LOCATION, ...(target as Partial<RouteLocationNormalized>) };
    }
    trip.leaves = leaves;
    trip.force = true;
    trip.replace = route.type === 'replace';
    this.#overtake(trip);
    return trip;
  }

  #isDuplicate({ force, to, from }: Trip): boolean {
    return !force && sameLocation(to, from, this.options);
  }

  #locationOf({ base, to, state, replace }: Trip): RouteLocation {
    const { router } = this.host;
    return {
      url: router.base.origin + base + to.fullPath,
      state: { ...(replace && router.route.state), ...state },
      // A host runs no guard of a route when the URL stays the same.
      confirm: (route) => this.guard(route),
    };
  }

  #send(trip: Trip): void {
    const { router, alone } = this.host;
    const location = this.#locationOf(trip);
    const replace = trip.replace || (alone && trip.from === START_LOCATION);
    this.#sent = [router.resolve(location).url.href, trip];
    router[replace ? 'replace' : 'push'](location).catch((error) => {
      if (!isNavigationFailure(error)) this.#fail(trip, error, alone);
      else if (trip.stage === 'new') this.#end(trip, 'aborted');
    });
  }

  #scrollBy(route: Route, to: RouteLocationNormalized, from: RouteLocationNormalized): void {
    const { scrollBehavior } = this.options;
    if (scrollBehavior)
      route.scrollBehavior = (_to, _from, saved) => scrollBehavior(to, from, saved);
  }

  #overtake(trip: Trip | undefined): void {
    const earlier = this.#latest;
    this.#latest = trip;
    if (earlier && earlier.stage !== 'guarded') {
      const kind = this.#isDuplicate(earlier) ? 'duplicated' : 'cancelled';
      queueMicrotask(() => this.#end(earlier, kind));
    }
  }

  /** Hears of each change of the host's page or pending navigation. */
  #follow({ router }: Host): void {
    const arrived = this.#approved.get(router.route);
    const latest = this.#latest;
    if (arrived) {
      this.#approved.set(router.route, undefined);
      this.#base = arrived.base;
      this.current.value = arrived.to;
      for (const [resolve] of this.#waiting.splice(0)) resolve();
      this.#end(arrived);
    } else if (!router.pending) {
      // The host has stopped short of our page: one of its own guards had the last word.
      this.#sent = undefined;
      if (latest?.stage === 'guarded') this.#latest = undefined;
      else if (latest) this.#end(latest, 'aborted');
    }
  }

  #close(trip: Trip): boolean {
    const open = trip.stage !== 'ended';
    trip.stage = 'ended';
    if (this.#latest === trip) this.#latest = undefined;
    return open;
  }

  #end(trip: Trip, kind?: FailureKind): false {
    if (!this.#close(trip)) return false;
    const failure = kind && createFailure(kind, trip.to, trip.from);
    if (kind === 'aborted') for (const [, reject] of this.#waiting.splice(0)) reject(failure);
    try {
      for (const hook of [...this.hooks.afterEach]) hook(trip.to, trip.from, failure);
      trip.resolve?.(failure);
    } catch (error) {
      (trip.reject ?? console.error)(error);
    }
    return false;
  }

  /** A hub reports errors itself, so only an app that runs `alone` logs those nobody hears of. */
  #fail(trip: Trip, error: unknown, alone: boolean): void {
    if (!this.#close(trip)) return;
    const { onError } = this.hooks;
    for (const [, reject] of this.#waiting.splice(0)) reject(error);
    trip.reject?.(error);
    if (alone && !onError.length) console.error(error);
    for (const hook of [...onError]) hook(error, trip.to, trip.from);
  }
}
