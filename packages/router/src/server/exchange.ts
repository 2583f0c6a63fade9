import { channel } from 'node:diagnostics_channel';
import type { ServerSide } from '../apps/host.ts';
import type { Load } from '../data/load.ts';
import type { LoaderObserver } from '../data/loaders.ts';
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
import type { RouteParsedConfig } from '../types/config.ts';
import { Escort } from './escort.ts';
import { AppOutbox } from './outbox.ts';
import { findTimeLimit, type TimeLimit } from './time-limit.ts';

const timings = channel('esmx:loader');
const errors = channel('esmx:error');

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

  /** An error view hides the error from the server around it, which may want to show or count it. */
  observeError(error: unknown): void {
    errors.publish({ error, req: this.#router.req ?? undefined });
  }

  observeLoader(load: Load, { pattern: path }: RouteParsedConfig): (() => void) | undefined {
    this.#tieToVisitor(load);
    if (!timings.hasSubscribers) return undefined;
    const began = performance.now();
    const req = this.#router.req ?? undefined;
    return () => timings.publish({ path, duration: performance.now() - began, req });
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
