import { channel } from 'node:diagnostics_channel';
import type { ServerSide } from '../apps/host.ts';
import type { Load } from '../data/load.ts';
import type { LoaderObserver } from '../data/loaders.ts';
import type { Route } from '../matcher/route.ts';
import type { Exit, Responder } from '../navigation/ports.ts';
import type { Progress } from '../navigation/progress.ts';
import { inBrowser } from '../platform.ts';
import type { ErrorObserver } from '../reporter.ts';
import type { Router } from '../router.ts';
import type { AppView } from '../types/app.ts';
import type { RouteParsedConfig } from '../types/config.ts';
import { AppOutbox } from './outbox.ts';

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
    if (res.destroyed) work.abort();
    else if (this.#work) this.#work.push(work);
    else {
      // One listener for all: Node warns from the eleventh on.
      const all = [work];
      this.#work = all;
      res.once?.('close', () => {
        if (!res.writableFinished) for (const each of all) each.abort();
      });
    }
  }
}
