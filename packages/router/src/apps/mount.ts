import { findPlaceholder } from '../data/deferred.ts';
import { isThenable } from '../platform.ts';
import type { AppView, RouterMicroAppOptions } from '../types/app.ts';
import type { ViewHost } from './host.ts';
import { keepPlace } from './root.ts';
import { removeServedNodes } from './served-nodes.ts';

/** A view, as the element that it runs in sees it. */
export interface Mountable extends AppView {
  create(): RouterMicroAppOptions | Promise<RouterMicroAppOptions>;
  /** Takes the id that the server gave it. */
  rename(id: string): void;
  /** The app is about to run. Returns what to call when it has stopped. */
  onStart?(): () => void;
  /** Whether what the server left in `el` is this app's own HTML. */
  wasRendered(el: HTMLElement): boolean;
  /** There will be no hydration, so the server's state is of no use. */
  skipHydration(): void;
}

/** An outlet is another app's element, and React will not have a root in one of its own. */
function containerIn(el: HTMLElement): HTMLElement {
  if (!el.dataset.esmxApp) return el;
  return (el.firstElementChild ?? el.appendChild(document.createElement('div'))) as HTMLElement;
}

/** One run of an app in one element, in a browser. */
export class Mount {
  readonly el: HTMLElement;
  readonly #view: Mountable;
  readonly #host: ViewHost;
  /** `waiting` is for the app's HTML, in a streamed response. */
  #phase: 'waiting' | 'running' | 'stopped' = 'waiting';
  #app?: RouterMicroAppOptions;
  #onStop?: () => void;
  #restore?: () => void;

  constructor(el: HTMLElement, view: Mountable, host: ViewHost) {
    this.el = el;
    this.#view = view;
    this.#host = host;
  }

  start(): void {
    if (this.#phase !== 'waiting') return;
    const view = this.#view;
    const { arrival } = this.#host;
    const container = containerIn(this.el);
    view.rename(container.dataset.esmxId ?? view.id);
    const isLate = !!findPlaceholder(view.id);
    if (isLate && arrival?.isHydrating && document.readyState === 'loading') {
      arrival.waitForMore(() => this.start());
      return;
    }
    this.#phase = 'running';
    this.#onStop = view.onStart?.();
    if (container === this.el) this.#restore = keepPlace(container);
    void this.#run(container, isLate);
  }

  stop(): void {
    const wasRunning = this.#phase === 'running';
    this.#phase = 'stopped';
    if (!wasRunning) return;
    this.#onStop?.();
    try {
      this.#app?.unmount();
    } catch (error) {
      this.#host.reporter.report(error);
    }
    this.#restore?.();
    this.el.replaceChildren();
    removeServedNodes(this.#view.id);
  }

  async #run(container: HTMLElement, isLate: boolean): Promise<void> {
    const view = this.#view;
    const { arrival, lookup } = this.#host;
    try {
      const created = view.create();
      const app = isThenable(created) ? await created : created;
      if (this.#phase === 'stopped') return;
      this.#app = app;
      if (app.hydration && arrival?.isHydrating && !isLate && view.wasRendered(container)) {
        await lookup.call(view, () => app.hydration?.(container));
      } else {
        view.skipHydration();
        container.replaceChildren();
        await lookup.call(view, () => app.mount(container));
      }
    } catch (error) {
      view.fail(error, -1);
    }
  }
}
