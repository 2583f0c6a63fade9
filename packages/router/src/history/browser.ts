import { rootRelative } from '../matcher/url.ts';
import type { RouteState } from '../types/location.ts';
import { History } from './history.ts';
import { type Stamp, stampOf } from './stamp.ts';

export class BrowserHistory extends History {
  #key = 0;
  #last: number;
  #moved?: (arrived: boolean) => void;

  /** `onMove` hears of moves that the router did not ask for. */
  constructor(signal: AbortSignal, onMove: () => void) {
    super();
    // `popstate` does not say how far it went. To know, every entry needs its position, and that
    // includes the entries that other code makes.
    for (const method of ['pushState', 'replaceState'] as const) {
      const original = history[method];
      const wrapper: typeof original = (state, title, url) => {
        if (signal.aborted) return original.call(history, state, title, url);
        const push = method === 'pushState';
        const stamp: Stamp = push ? [this.at + 1, Math.random()] : [this.at, this.#key];
        const plain = state == null || Object.getPrototypeOf(state) === Object.prototype;
        original.call(history, plain ? { ...state, __esmx: stamp } : state, title, url);
        [this.at, this.#key] = stamp;
        if (push) this.#last = this.shown = this.at;
      };
      history[method] = wrapper;
      signal.addEventListener('abort', () => {
        if (history[method] === wrapper) history[method] = original;
      });
    }

    this.#arrive(0);
    this.shown = this.at;
    const { navigation } = self as {
      navigation?: { entries(): unknown[]; currentEntry?: unknown };
    };
    const ahead = navigation?.entries().reverse().indexOf(navigation.currentEntry) ?? 0;
    this.#last = this.at + ahead;

    addEventListener(
      'popstate',
      () => {
        // No stamp: the visitor edited the hash or followed a plain anchor, which adds an entry.
        if (!stampOf()) this.#last = this.at + 1;
        this.#arrive(this.at + 1);
        if (this.#moved) this.#moved(true);
        else onMove();
      },
      { signal },
    );
  }

  /** Identifies the current entry. */
  get key(): number {
    return this.#key;
  }

  #arrive(position: number): void {
    [this.at, this.#key] = stampOf() ?? [position, Math.random()];
    if (!stampOf()) history.replaceState(history.state, '');
  }

  href(): string {
    return rootRelative(new URL(location.href));
  }

  state(): RouteState {
    const { __esmx, ...state } = history.state ?? {};
    return state;
  }

  store(href: string, state: RouteState | undefined, replace: boolean): void {
    history[replace ? 'replaceState' : 'pushState']({ ...state }, '', href);
  }

  move(delta: number): Promise<boolean> {
    return new Promise((resolve) => {
      const earlier = this.#moved;
      if (earlier) {
        // The browser drops a move that is asked for while another is under way.
        this.#moved = (arrived) => {
          earlier(arrived);
          resolve(this.move(delta));
        };
        return;
      }
      history.go(delta);
      const target = this.at + delta;
      if (target < 0 || target > this.#last) return resolve(false);
      // Browsers forget old entries without saying so, and then no event comes.
      const timer = setTimeout(() => this.#moved?.(false), 2000);
      this.#moved = (arrived) => {
        clearTimeout(timer);
        this.#moved = undefined;
        resolve(arrived);
      };
    });
  }
}
