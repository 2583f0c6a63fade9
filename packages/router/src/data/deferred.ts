import { inBrowser, isThenable } from '../platform.ts';
import type { Deferred, DeferredStatus } from '../types/app.ts';

/** The placeholder that the server left for a part which follows later. */
export const findPlaceholder = (id: string): Element | null =>
  document.querySelector(`[data-esmx-await="${id}pending"]`);

export class Tracked implements Deferred {
  /** Given only to promises that travel from the server. */
  id = '';
  status: DeferredStatus = 'pending';
  value: unknown;
  readonly settled: Promise<void>;
  settle!: (status: DeferredStatus, value?: unknown) => void;

  constructor(source: unknown) {
    this.settled = new Promise((resolve) => {
      this.settle = (status, value) => {
        if (this.status !== 'pending') return;
        this.status = status;
        this.value = value;
        resolve();
      };
    });
    if (isThenable(source)) {
      source.then(
        (value) => this.settle('fulfilled', value),
        (error) => this.settle('rejected', error),
      );
    } else this.settle('fulfilled', source);
  }

  get serverStatus(): DeferredStatus {
    return this.id && inBrowser() && findPlaceholder(this.id) ? 'pending' : this.status;
  }
}

/** The promises that one router follows. Requests may share a promise, but not its deadline. */
export class Deferrals {
  #known?: WeakMap<object, Tracked>;

  track(value: unknown): Tracked {
    if (!isThenable(value)) return new Tracked(value);
    this.#known ??= new WeakMap();
    const tracked = this.#known.get(value) ?? new Tracked(value);
    this.#known.set(value, tracked);
    return tracked;
  }
}
