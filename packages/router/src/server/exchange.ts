import type { ServerSide } from '../apps/host.ts';
import type { Load } from '../data/load.ts';
import type { LoaderObserver } from '../data/loaders.ts';
import type { Entry } from '../matcher/entry.ts';
import type { Route } from '../matcher/route.ts';
import type { Outcome } from '../navigation/outcome.ts';
import type { Exit, Responder } from '../navigation/ports.ts';
import type { Progress } from '../navigation/progress.ts';
import type { Step } from '../navigation/steps.ts';
import type { Trip } from '../navigation/trip.ts';
import { inBrowser } from '../platform.ts';
import type { ErrorObserver } from '../reporter.ts';
import type { Router } from '../router.ts';
import type { AppView } from '../types/app.ts';
import type { RouteLoader } from '../types/config.ts';
import { cluesOfFailure } from './clues.ts';
import { Escort } from './escort.ts';
import { announceError, announceRoute, watchLoader } from './observers.ts';
import { AppOutbox } from './outbox.ts';
import { findTimeLimit, type TimeLimit } from './time-limit.ts';

/** One router's request and response. */
export class Exchange implements Responder, Exit, ErrorObserver, LoaderObserver, ServerSide {
  readonly #router: Router;
  readonly #progress: Progress;
  /** What is to stop if the visitor leaves. */
  #work?: { abort(): void }[];
  #controller?: AbortController;
  #outboxes?: Map<AppView, AppOutbox>;
  #nonce?: string;
  #escort?: Escort;
  #timeLimit?: TimeLimit;
  /** The newest navigation, whose page may not have been committed. */
  #trip?: Trip;
  #suspect?: { error: unknown; clues: unknown[] };

  constructor(router: Router, progress: Progress) {
    this.#router = router;
    this.#progress = progress;
  }

  /** Aborted when the visitor has left, or the render has been given up. */
  get signal(): AbortSignal {
    return this.#render.signal;
  }

  get #render(): AbortController {
    if (!this.#controller) {
      this.#controller = new AbortController();
      this.#tieToVisitor(this.#controller);
    }
    return this.#controller;
  }

  get nonce(): string | undefined {
    return this.#nonce;
  }

  get timeLimit(): TimeLimit | undefined {
    this.#timeLimit ??= findTimeLimit(this.#router);
    return this.#timeLimit;
  }

  /** Whether the answer is a redirect, whose target has not been loaded. */
  get hasRedirected(): boolean {
    return !!this.#escort?.hasRedirected;
  }

  take(step: Step, trip: Trip): Outcome | Promise<Outcome> {
    this.#trip = trip;
    this.#escort ??= new Escort(this);
    return this.#escort.take(step, trip);
  }

  beginRender(nonce: string | undefined): void {
    this.#nonce = nonce;
  }

  outboxOf(view: AppView): AppOutbox {
    this.#outboxes ??= new Map();
    const outbox = this.#outboxes.get(view) ?? new AppOutbox(view.id);
    this.#outboxes.set(view, outbox);
    return outbox;
  }

  /** Undefined for the many apps that hand nothing over. */
  findOutbox(view: AppView): AppOutbox | undefined {
    return this.#outboxes?.get(view);
  }

  abort(): void {
    this.#render.abort();
    for (const load of this.#progress.page?.loads ?? []) load?.abort();
  }

  respond(route: Route, location?: string): void {
    const { res } = this.#router;
    announceRoute(route.redirectedFrom && location ? route.redirectedFrom : route);
    if (inBrowser() && !res) return;
    if (location && !/^30[12378]$/.test(`${route.statusCode}`)) route.statusCode = 302;
    if (!res || res.headersSent) return;
    if (route.statusCode) res.statusCode = route.statusCode;
    if (location) res.setHeader('Location', location);
  }

  leave(to: Route, href: string): void {
    this.respond(to, href);
    // A redirect to another site commits no page, yet `router.route` must tell of it.
    if (!this.#progress.page) this.#router.route.statusCode = to.statusCode;
  }

  /** Says where an error that is about to be reported was thrown. */
  suspect(error: unknown, clues: unknown[]): void {
    this.#suspect = { error, clues };
  }

  /** An error view hides the error from the server around it, which may want to show or count it. */
  observeError(error: unknown): void {
    const suspect = this.#suspect?.error === error ? this.#suspect : undefined;
    announceError(error, this.#router, suspect?.clues ?? cluesOfFailure(this.#trip?.page, error));
  }

  observeLoader(load: Load, entry: Entry, loader: RouteLoader): RouteLoader {
    this.#tieToVisitor(load);
    return watchLoader(load, entry, loader);
  }

  #tieToVisitor(work: { abort(): void }): void {
    const { res } = this.#router;
    if (!res) return;
    // On HTTP/2 only the response's stream tells that it is closed.
    const carrier = (res as { stream?: typeof res }).stream ?? res;
    if (carrier.destroyed) work.abort();
    else if (this.#work) this.#work.push(work);
    else {
      // One listener for all: Node warns from the eleventh on.
      const all = [work];
      this.#work = all;
      carrier.once?.('close', () => {
        // A stream that the visitor has reset counts as finished, but not as ended.
        if (res.writableEnded === false || !res.writableFinished)
          for (const each of all) each.abort();
      });
    }
  }
}
