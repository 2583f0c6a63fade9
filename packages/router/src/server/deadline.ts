import type { RenderOptions } from '../types/options.ts';
import { DEFAULT_TIMEOUT, type TimeLimit } from './time-limit.ts';
import { TimeoutError, Waits } from './waits.ts';

/** The request that a render is for. */
interface Timed {
  readonly timeLimit: TimeLimit | undefined;
  abort(): void;
}

/** Bounds all the waiting of one render, by its time limit and by its signal. */
export class Deadline {
  readonly #options: RenderOptions;
  readonly #path: string;
  readonly #request: Timed | undefined;
  readonly #began = performance.now();
  #waits?: Waits;
  /** `expired`: a wait has run out, and its work may still be going on. `stopped`: nobody reads. */
  #state: 'open' | 'expired' | 'stopped' = 'open';

  constructor(options: RenderOptions, path: string, request: Timed | undefined) {
    this.#options = options;
    this.#path = path;
    this.#request = request;
  }

  get isStopped(): boolean {
    return this.#state === 'stopped';
  }

  /** Rejects if the promise outlasts the deadline or the visitor. */
  limit<Value>(promise: PromiseLike<Value>): Promise<Value> {
    this.#waits ??= new Waits(() => this.#watch());
    return this.#waits.limit(promise, () => this.#expire());
  }

  /** Ends all waiting, loading and rendering. */
  readonly stop = (): void => {
    this.#state = 'stopped';
    this.#waits?.fail(new Error('The render was stopped'));
    this.#request?.abort();
  };

  /** The response is whole, so whatever ran out of time need not go on. */
  finish(): void {
    if (this.#state === 'expired') this.stop();
  }

  /** Begins to listen to the signal, and says when time is up. */
  #watch(): number {
    const { timeout, signal } = this.#options;
    if (signal?.aborted) this.stop();
    else signal?.addEventListener('abort', this.stop);
    const limit = this.#request?.timeLimit;
    if (timeout === undefined) return limit?.endsAt ?? this.#began + DEFAULT_TIMEOUT;
    // A render that was given a time of its own has that, whatever is left of the request's.
    limit?.postpone(this.#began + timeout);
    return this.#began + timeout;
  }

  #expire(): never {
    if (this.#state === 'open') this.#state = 'expired';
    const { timeout } = this.#options;
    const limit = timeout === undefined ? this.#request?.timeLimit : undefined;
    const time = timeout ?? limit?.timeout ?? DEFAULT_TIMEOUT;
    throw new TimeoutError(`A part of ${this.#path}`, time, limit ? 'requestTimeout' : 'timeout');
  }
}
