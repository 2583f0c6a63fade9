import { abortLoads } from '../data/loaders.ts';
import type { Page } from '../data/page.ts';
import {
  isNavigationFailure,
  RouteError,
  RouteNavigationAbortedError,
  RouteSelfRedirectionError,
  RouteTaskCancelledError,
  RouteTaskExecutionError,
} from '../errors.ts';
import { isInside, opensElsewhere, type Route } from '../matcher/route.ts';
import { isUnsafe, MAX_URL_LENGTH } from '../matcher/url.ts';
import { inBrowser, isThenable } from '../platform.ts';
import type { RouteHandleHook, RouteLocationInput } from '../types/location.ts';
import { commit } from './commit.ts';
import type { Outcome } from './outcome.ts';
import type { Pending } from './progress.ts';
import { type Step, stepsOf } from './steps.ts';
import type { Crew, Purpose, Trip } from './trip.ts';

const MAX_REDIRECTS = 32;

function checkUrl(to: Route, from: Route | null): void {
  const refuse = (message: string, code: string, status: number): never => {
    throw Object.assign(new RouteError(message, code, to, from), { status });
  };
  if (to.url.href.length > MAX_URL_LENGTH) {
    refuse('The URL is longer than 16 KB', 'ROUTE_URL_TOO_LONG', 414);
  }
  if (isUnsafe(to.url)) refuse('The URL is a script or invalid', 'ROUTE_URL_REFUSED', 400);
}

/** One navigation, redirects included. It awaits only what is really asynchronous. */
export class Navigation implements Trip, Pending {
  readonly crew: Crew;
  readonly purpose: Purpose;
  readonly from: Route | null;
  readonly #asked: Route;
  /** The routes that have redirected, in order. */
  readonly #passed: Route[] = [];
  #target: RouteLocationInput;
  #page: Page;
  #task = 'start';
  #interrupt?: (error: Error) => void;

  constructor(crew: Crew, target: RouteLocationInput, to: Route, purpose: Purpose) {
    this.crew = crew;
    this.purpose = purpose;
    this.from = crew.progress.route ?? null;
    this.#asked = to;
    this.#target = target;
    this.#page = { route: to, loads: [] };
  }

  get page(): Page {
    return this.#page;
  }
  get to(): Route {
    return this.#page.route;
  }
  get isOutside(): boolean {
    // A request line may hold a full URL. Whatever host it names, that is no redirect.
    return !isInside(this.to) && this.#target !== this.crew.options.req?.url;
  }
  get staysPut(): boolean {
    return !!this.purpose.isRefresh && !this.#passed.length;
  }
  get isOvertaken(): boolean {
    const { isDestroyed, pending } = this.crew.progress;
    return isDestroyed || (pending !== this && !opensElsewhere(this.to));
  }

  async run(): Promise<Route> {
    try {
      const starting = this.#begin();
      if (starting) {
        await starting;
        this.crew.progress.listeners.emit();
      }
      let steps = stepsOf(this);
      for (let step = steps.shift(); step; step = steps.shift()) {
        const result = this.#take(step);
        const outcome = isThenable(result) ? await result : result;
        if (outcome.kind === 'giveWay') return this.to;
        this.#checkTurn();
        if (outcome.kind === 'handOver') return await this.#handOver(outcome.handler);
        if (outcome.kind === 'abandon') return this.#abandon();
        steps = this.#stepsAfter(outcome, steps);
      }
      const shown = commit(this);
      if (shown) await shown;
      return this.to;
    } catch (thrown) {
      throw await this.#fail(thrown);
    }
  }

  wait<Value>(promise: PromiseLike<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      promise.then(resolve, reject);
      if (this.isOvertaken) this.cancel();
    });
  }

  cancel(): void {
    this.#interrupt?.(this.#cancelled());
  }

  /** Overtakes the navigation under way, and gives what to wait for before the first step. */
  #begin(): Promise<void> | undefined {
    const { progress, screen } = this.crew;
    checkUrl(this.to, this.from);
    if (!opensElsewhere(this.to)) progress.begin(this);
    // Callers may be in the middle of rendering. A server's one navigation need not pay for this.
    if (this.from) return Promise.resolve();
    return screen && this.wait(screen.parsed());
  }

  #take(step: Step): Outcome | Promise<Outcome> {
    this.#checkTurn();
    this.#task = step.task;
    return this.crew.responder?.take(step, this) ?? step.run(this);
  }

  #stepsAfter(outcome: Outcome, rest: Step[]): Step[] {
    if (outcome.kind === 'goOn') return rest;
    if (outcome.kind === 'refuse') {
      throw new RouteNavigationAbortedError(this.#task, this.to, this.from);
    }
    const route =
      outcome.kind === 'redirect' ? this.#redirect(outcome.to) : this.#resolve(this.#target);
    if (this.#passed.length) route.redirectedFrom = this.#asked;
    this.#page = { route, loads: [] };
    return stepsOf(this);
  }

  /** A redirect's target is read against the route that redirected. */
  #resolve(target: RouteLocationInput): Route {
    return this.crew.resolver.resolve(target, this.to.type, this.#passed.at(-1));
  }

  #redirect(target: RouteLocationInput): Route {
    this.#abortLoads();
    this.#passed.push(this.to);
    this.#target = target;
    const next = this.#resolve(target);
    if (next.url.href === this.to.url.href || this.#passed.length > MAX_REDIRECTS) {
      throw new RouteSelfRedirectionError(this.#asked.fullPath, next, this.from);
    }
    checkUrl(next, this.from);
    return next;
  }

  async #handOver(handler: RouteHandleHook): Promise<Route> {
    const { crew, to, from } = this;
    if (!opensElsewhere(to)) await this.#turnBack();
    to.handleResult = await handler(to, from, crew.router);
    if (opensElsewhere(to)) crew.guards.afterEach.emit(to, from, crew.router);
    return to;
  }

  /** Ends without a page, and leaves the URL as it is. */
  #abandon(): Route {
    const { progress } = this.crew;
    this.#abortLoads();
    progress.end();
    progress.listeners.emit();
    return this.to;
  }

  /** Ends without a page, and brings the URL back to the one on view. */
  #turnBack(): Promise<void> {
    this.#abandon();
    return this.crew.history.restore();
  }

  async #fail(thrown: unknown): Promise<RouteError> {
    const { crew, to, from } = this;
    const isOurs = thrown instanceof RouteError && thrown.from === from;
    const error = isOurs ? thrown : new RouteTaskExecutionError(this.#task, to, from, thrown);
    this.#abortLoads();
    // A server's caller gets the rejection; the console need not hear of every bad request.
    if (!isNavigationFailure(error) && (inBrowser() || crew.reporter.isHeard)) {
      crew.reporter.report(error, to, from);
    }
    if (crew.progress.pending === this) await this.#turnBack();
    return error;
  }

  #abortLoads(): void {
    abortLoads(this.#page, this.crew.progress.page);
  }

  #checkTurn(): void {
    if (this.isOvertaken) throw this.#cancelled();
  }

  #cancelled(): Error {
    return new RouteTaskCancelledError(this.#task, this.to, this.from);
  }
}
