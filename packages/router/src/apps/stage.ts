import type { Frameworks } from '../data/components.ts';
import type { Page } from '../data/page.ts';
import { type Entry, nextKey } from '../matcher/entry.ts';
import type { Route } from '../matcher/route.ts';
import type { Display } from '../navigation/ports.ts';
import { inBrowser } from '../platform.ts';
import type { AppView } from '../types/app.ts';
import type { ViewHost } from './host.ts';
import { type Frame, findApp, plan } from './plan.ts';
import { rootElement } from './root.ts';
import { type Breakdowns, RouteView } from './route-view.ts';
import type { View } from './view.ts';

/** Keeps the nested apps of one router in step with its page. */
export class Stage implements Display, Frameworks, Breakdowns {
  readonly #host: ViewHost;
  readonly #retry: () => void;
  /** Outermost first. The first is for an app mounted by hand, and may never be used. */
  readonly #views: RouteView[] = [];
  /** Who renders the root element. In a document, that shows only once somebody does. */
  #owner: 'unknown' | 'router' | 'hand';
  #page?: Page;

  constructor(host: ViewHost, retry: () => void) {
    this.#host = host;
    this.#retry = retry;
    this.#owner = inBrowser() && !host.router.isLayer ? 'unknown' : 'router';
  }

  /** The view of the outermost app. */
  get top(): View | undefined {
    return this.#root.state.slots[0]?.app as View | undefined;
  }

  get #root(): RouteView {
    this.#views[0] ??= this.#newView(0, this.#host.router.route, { start: 0, slots: [] });
    return this.#views[0];
  }

  /** The view of the app that was called last, or else the root's, which the caller now renders. */
  claim(): AppView {
    const { last } = this.#host.lookup;
    if (!last) this.#owner = 'hand';
    return last ?? this.#root;
  }

  isLazy({ app, record }: Entry): boolean {
    const judge = findApp(this.#host.options.apps, app) ?? this.#root;
    return !!judge.isLazy?.(record.component);
  }

  adopt(page: Page): unknown[] | undefined {
    const { arrival, router } = this.#host;
    if (!inBrowser() || router.isLayer) return undefined;
    const values = arrival.adopt(page, (failed) => {
      if (failed !== this.#page) return;
      arrival.endHydrating();
      this.#draw(failed);
    });
    if (arrival.isServed && this.#owner === 'unknown') this.#owner = 'router';
    return values;
  }

  show(page: Page, isFirst: boolean): void {
    const { arrival, router } = this.#host;
    if (isFirst && router.mode === 'history') arrival.beginHydrating(page);
    else arrival.endHydrating();
    this.#page = page;
    this.#draw(page, page.route.type === 'restartApp');
  }

  breakAt(index: number, fatal: boolean, error: unknown): void {
    const page = this.#page;
    if (!page) return;
    const known = page.failure;
    const isWorse =
      !known || index < known.index || (index === known.index && fatal && !known.fatal);
    if (!isWorse) return;
    page.failure = { index, error, status: 500, fatal };
    page.route.statusCode = 500;
    // In a browser, the app that broke is in the middle of its update.
    if (inBrowser()) queueMicrotask(() => page === this.#page && this.#draw(page));
    else this.#draw(page);
  }

  /** Lays the page out again, after a failure has been put on it. */
  redraw(): void {
    if (this.#page) this.#draw(this.#page);
  }

  /** Unmounts the apps from a depth on, innermost first. */
  clear(depth = 1): void {
    for (const view of this.#views.splice(depth).reverse()) view.drop();
  }

  #draw(page: Page, restartsApp = false): void {
    const { options, router, arrival } = this.#host;
    const frames = plan(page, {
      apps: options.apps,
      isLayer: router.isLayer,
      showsNotFound: this.#owner === 'router',
      retry: this.#retry,
    });
    const keepable = restartsApp ? frames.length - 1 : frames.length;
    let kept = 1;
    while (kept < keepable && this.#views[kept]?.app === frames[kept]?.app) kept++;
    this.clear(kept);

    // From the inside out, since each view is the last slot of the one around it.
    for (let depth = frames.length - 1; depth >= 0; depth--) {
      const frame = frames[depth] as Frame;
      const inner = this.#views[depth + 1];
      if (inner) frame.slots.push({ key: inner.key, app: inner });
      const view = this.#views[depth];
      if (view) view.show(page.route, frame);
      else this.#views[depth] = this.#newView(depth, page.route, frame);
    }
    if (inBrowser()) this.#attachTop();
    arrival.wake();
  }

  #attachTop(): void {
    const { options, router, arrival } = this.#host;
    const { top } = this;
    if (!top || this.#owner === 'hand') return;
    if (!arrival.isServed) arrival.endHydrating();
    this.#owner = 'router';
    top.attach(rootElement(options, router.appId));
  }

  #newView(depth: number, route: Route, frame: Frame): RouteView {
    const suffix = this.#host.router.isLayer ? `l${nextKey()}` : depth;
    return new RouteView(this.#host, this, depth ? `a${suffix}` : 'a', route, frame);
  }
}
