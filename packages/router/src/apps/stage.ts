import type { Page } from '../data/page.ts';
import { type Entry, nextKey } from '../matcher/entry.ts';
import type { Route } from '../matcher/route.ts';
import type { Display } from '../navigation/ports.ts';
import { inBrowser } from '../platform.ts';
import type { AppView, RouterMicroApp } from '../types/app.ts';
import type { ViewHost } from './host.ts';
import { type Frame, findApp, plan } from './plan.ts';
import { rootElement } from './root.ts';
import { type Breakdowns, RouteView } from './route-view.ts';
import type { View } from './view.ts';

/** Keeps the nested apps of one router in step with its page. */
export class Stage implements Display, Breakdowns {
  readonly #host: ViewHost;
  readonly #retry: () => void;
  /** Outermost first. The first is for an app mounted by hand, and may never be used. */
  readonly #views: RouteView[] = [];
  /** Who renders the root element. In a document, that shows only once somebody does. */
  #owner: 'unknown' | 'router' | 'hand';
  #page?: Page;
  #attached?: View;
  /** By depth: views that guards and loaders were given before their apps showed. */
  #reserved: RouteView[] = [];

  constructor(host: ViewHost, retry: () => void) {
    this.#host = host;
    this.#retry = retry;
    this.#owner = host.arrival ? 'unknown' : 'router';
  }

  /** The view of the outermost app. */
  get top(): View | undefined {
    return this.#root.state.slots[0]?.app as View | undefined;
  }

  get #root(): RouteView {
    this.#views[0] ??= this.#reserve(0, this.#host.router.route, { start: 0, slots: [] });
    return this.#views[0];
  }

  /** The view of the app that was called last, or else the root's, which the caller now renders. */
  claim(): AppView {
    const { last } = this.#host.lookup;
    if (last) return last;
    this.#owner = 'hand';
    this.#host.cast.add(this.#root);
    return this.#root;
  }

  isLazy({ app, record }: Entry, call?: { result?: unknown }): boolean {
    const judge = findApp(this.#host.options.apps, app) ?? this.#root;
    return !!judge.isLazy?.(record.component, call);
  }

  around<Result>(entry: Entry, route: Route, run: () => Result): Result {
    const around = findApp(this.#host.options.apps, entry.app)?.around;
    if (!around) return run();
    const frames = this.#plan({ route, loads: [] });
    const depth = frames.findLastIndex(({ start }) => start < entry.chain.length);
    const isKept = depth < this.#countKept(frames);
    const view = isKept ? this.#views[depth] : this.#reserve(depth, route, frames[depth] as Frame);
    return around(run, view ?? this.#root);
  }

  adopt(page: Page): unknown[] | undefined {
    const handover = this.#host.arrival?.handover;
    if (handover && this.#owner === 'unknown') this.#owner = 'router';
    return handover?.adopt(page);
  }

  show(page: Page, isFirst: boolean): void {
    const { arrival, router } = this.#host;
    if (isFirst && router.mode === 'history') arrival?.beginHydrating(page);
    else arrival?.endHydrating();
    this.#page = page;
    // Apps hydrate around the server's placeholder. Once they have, it makes way for the real thing.
    const replace = (): void => this.redraw(page);
    const placeholder: RouterMicroApp = () => ({ mount: replace, unmount() {} });
    const frames = this.#plan(page, arrival?.isHydrating ? placeholder : undefined);
    this.#draw(page, frames, page.route.type === 'restartApp');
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
    if (inBrowser()) queueMicrotask(() => this.redraw(page));
    else this.redraw(page);
  }

  /** Lays a page out again, if it is still the one on view. */
  redraw(page: Page): void {
    if (page === this.#page) this.#draw(page, this.#plan(page));
  }

  /** Unmounts the apps from a depth on, innermost first. */
  clear(depth = 1): void {
    for (const view of this.#views.splice(depth).reverse()) view.drop();
  }

  #plan(page: Page, placeholder?: RouterMicroApp): Frame[] {
    const { options, router } = this.#host;
    return plan(page, {
      apps: options.apps,
      isLayer: router.isLayer,
      showsNotFound: this.#owner === 'router',
      retry: this.#retry,
      placeholder,
    });
  }

  /** How many views, from the outside, have the app of their frame already. */
  #countKept(frames: Frame[]): number {
    let kept = 1;
    while (kept < frames.length && this.#views[kept]?.app === frames[kept]?.app) kept++;
    return kept;
  }

  #draw({ route }: Page, frames: Frame[], restartsApp = false): void {
    this.clear(this.#countKept(restartsApp ? frames.slice(0, -1) : frames));
    // From the inside out, since each view is the last slot of the one around it.
    for (let depth = frames.length - 1; depth >= 0; depth--) {
      const frame = frames[depth] as Frame;
      const inner = this.#views[depth + 1];
      if (inner) frame.slots.push({ key: inner.key, app: inner });
      const view = this.#views[depth] ?? this.#reserve(depth, route, frame);
      this.#views[depth] = view;
      view.show(route, frame);
    }
    this.#reserved = [];
    if (inBrowser()) this.#attachTop();
    this.#host.arrival?.more();
  }

  #attachTop(): void {
    const { options, router, arrival } = this.#host;
    const { top } = this;
    if (!top || this.#owner === 'hand') return;
    if (!arrival?.handover) arrival?.endHydrating();
    this.#owner = 'router';
    // Not again, since the app may have put another element in the root's place.
    if (top !== this.#attached) top.attach(rootElement(options, router.appId));
    this.#attached = top;
  }

  /** The view that a frame is to get. */
  #reserve(depth: number, route: Route, frame: Frame): RouteView {
    const known = this.#reserved[depth];
    if (known && known.app === frame.app) return known;
    const suffix = this.#host.router.isLayer ? `l${nextKey()}` : depth;
    const view = new RouteView(this.#host, this, depth ? `a${suffix}` : 'a', route, frame);
    this.#reserved[depth] = view;
    return view;
  }
}
