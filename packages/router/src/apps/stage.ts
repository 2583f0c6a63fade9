import { type Core, type Failure, inBrowser, type Page, report } from '../core.ts';
import { findPayload, type Handover, takeHandover } from '../data/payload.ts';
import { nextKey } from '../matcher/entry.ts';
import type { RouteParsedConfig } from '../types/config.ts';
import { plan } from './plan.ts';
import { View } from './view.ts';

/** Keeps the nested apps of one router in step with its page. */
export class Stage {
  /** Outermost first. The first is for an app mounted by hand, and may never be used. */
  readonly views: View[] = [];
  /** Views whose HTML is still on its way. */
  readonly waiting = new Set<View>();
  /** The view whose app was made last: the one that an adapter is asking about. */
  latest?: View;
  /** An app mounted by hand renders the root view, so the router mounts nothing itself. */
  claimed = false;
  /** The document's HTML shows the current page. */
  hydrating = false;
  /** The first page differs from the server's. */
  stale = false;
  /** The router has rendered, or taken over, the root element. */
  used = false;
  readonly #core: Core;
  readonly #retry: () => void;
  #handover?: Handover;
  #adopted?: Page;

  constructor(core: Core, retry: () => void) {
    this.#core = core;
    this.#retry = retry;
  }

  get root(): View {
    const core = this.#core;
    if (!this.views[0]) {
      this.views[0] = new View(core, 'a', undefined, { route: core.router.route, slots: [] });
      this.views[0].start = 0;
    }
    return this.views[0];
  }

  ownsRoot(): boolean {
    return !this.claimed && (this.used || !inBrowser() || !!this.#core.layer);
  }

  #element(): HTMLElement | null {
    const { options, router } = this.#core;
    const { root } = options;
    return typeof root === 'string'
      ? document.querySelector(root)
      : (root ?? document.getElementById(router.appId));
  }

  /** An `async` entry script can run before the parser has reached the end of the server's HTML. */
  async parsed(): Promise<void> {
    const complete = findPayload()?.textContent?.endsWith('\n');
    if (document.readyState === 'loading' && !complete) {
      await new Promise((done) =>
        document.addEventListener('readystatechange', done, { once: true }),
      );
    }
  }

  /** Gives the first page the server's data and failure, if the server rendered that page. */
  adopt(page: Page): unknown[] | undefined {
    const core = this.#core;
    if (!inBrowser() || core.layer) return undefined;
    this.#handover ??= takeHandover(core);
    const handover = this.#handover;
    const { path, url } = page.route;
    if (handover) this.used = true;
    if (handover?.url !== path + url.search) return undefined;
    this.#adopted = page;
    if (handover.failure && handover.failure.index <= (page.failure?.index ?? Infinity)) {
      page.failure = handover.failure;
    }
    return handover.values;
  }

  /** More of a streamed response has come. */
  receive(failure?: Failure): void {
    const page = this.#adopted;
    if (failure && page) {
      page.failure = failure;
      this.stale = true;
      if (page === this.#core.page) this.show('next');
    }
    for (const view of [...this.waiting]) view.sync();
  }

  /** Brings every app in line with the current page. */
  show(when?: 'first' | 'next', restart?: boolean): void {
    const core = this.#core;
    const page = core.page as Page;
    const { views, root } = this;
    if (when) {
      const handover = this.#handover;
      const asRendered =
        page === this.#adopted && page.failure === handover?.failure && !this.stale;
      // A root view mounted by hand has no handover; it decides for itself whether to hydrate.
      this.hydrating = when === 'first' && !!core.present && (!handover || asRendered);
    }
    const frames = plan(core, page, this.#retry);
    let kept = 1;
    const keepable = frames.length - (restart ? 1 : 0);
    while (kept < keepable && views[kept]?.app === frames[kept]?.app) kept++;
    this.clear(kept);

    const { route } = page;
    for (let depth = frames.length; depth--; ) {
      const { app, start, slots } = frames[depth] as (typeof frames)[number];
      const inner = views[depth + 1];
      if (inner) slots.push({ key: inner.key, app: inner });
      const view =
        views[depth] ??
        new View(core, `a${core.layer ? `l${nextKey()}` : depth}`, app, { route, slots });
      view.start = start;
      if (views[depth]) view.update({ route, slots });
      views[depth] = view;
    }

    const top = root.state.slots[0]?.app;
    if (top && !this.claimed && inBrowser()) {
      if (!this.#handover) this.hydrating = false;
      this.used = true;
      top.attach(this.#container());
    }
    for (const view of [...this.waiting]) view.sync();
  }

  #container(): HTMLElement {
    const { options, router } = this.#core;
    let el = this.#element();
    if (!el) {
      if (options.root) throw new Error(`No element matches the root "${options.root}"`);
      el = document.body.appendChild(document.createElement('div'));
      el.id = router.appId;
    }
    Object.assign(el.style, options.rootStyle);
    return el;
  }

  /** Unmounts the apps from a depth on, innermost first. */
  clear(depth: number): void {
    for (const view of this.views.splice(depth).reverse()) {
      view.dropped = true;
      view.stop();
    }
  }

  /** Shows the error view in place of a slot that threw. */
  fail(view: View, error: unknown, depth = Infinity, quiet = false): void {
    const core = this.#core;
    const { page } = core;
    if (!quiet) report(core, error);
    if (!page || view.dropped) return;
    // If an error view threw, or it is not known what did, blame the nearest page above.
    const record = view.state.slots.slice(0, depth + 1).findLast((slot) => slot.record)?.record;
    const index = record
      ? page.route.matched.indexOf(record as RouteParsedConfig)
      : (view.start as number);
    const known = page.failure;
    if (known && (known.index < index || (known.index === index && (known.fatal || record))))
      return;
    page.failure = { index, error, status: 500, fatal: !record };
    page.route.statusCode = 500;
    if (inBrowser()) queueMicrotask(() => page === core.page && this.show());
    else this.show();
  }
}
