import type { Page } from '../data/page.ts';
import type { History } from '../history/history.ts';
import { Hooks } from '../hooks.ts';
import type { Whereabouts } from '../matcher/resolver.ts';
import type { Route } from '../matcher/route.ts';

export interface Pending {
  readonly to: Route;
  /** Makes it reject at once, if it is waiting. */
  cancel(): void;
}

/** Where a router is, and where it is going. */
export class Progress implements Whereabouts {
  /** Hear of every change of the page or of what is pending. */
  readonly listeners = new Hooks<() => void>();
  /** Run when the router is destroyed. */
  readonly cleanups = new Hooks<() => void>();
  readonly #history: History;
  /** `new` until the first navigation has ended, well or not. */
  #phase: 'new' | 'ready' | 'destroyed' = 'new';
  #page?: Page;
  #pending?: Pending;

  constructor(history: History) {
    this.#history = history;
  }

  get page(): Page | undefined {
    return this.#page;
  }
  get route(): Route | undefined {
    return this.#page?.route;
  }
  get pending(): Pending | undefined {
    return this.#pending;
  }
  get isReady(): boolean {
    return this.#phase !== 'new';
  }
  get isDestroyed(): boolean {
    return this.#phase === 'destroyed';
  }

  href(initial: string): string {
    return this.#history.href(initial);
  }

  /** Lets a navigation overtake the one under way. */
  begin(navigation: Pending): void {
    const earlier = this.#pending;
    this.#pending = navigation;
    earlier?.cancel();
  }

  /** Ends the navigation under way, at a new page or at the one on view. */
  end(page = this.#page): void {
    this.#page = page;
    this.#pending = undefined;
    if (this.#phase === 'new') this.#phase = 'ready';
  }

  nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const stop = this.listeners.add(() => {
        stop();
        resolve();
      });
    });
  }

  destroy(): void {
    this.#phase = 'destroyed';
    this.#pending?.cancel();
    this.cleanups.emit();
  }
}
