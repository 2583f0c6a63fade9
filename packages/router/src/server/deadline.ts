import type { RenderOptions } from '../types/options.ts';

/** How long the shell waits for the apps in it, and an error view gets after the deadline. */
export const GRACE = 50;
const LONGEST_TIMER = 2 ** 31 - 1;

type Fail = (reason: unknown) => void;

/** Bounds all the waiting of one render, by its timeout and by its signal. */
export class Deadline {
  readonly #options: RenderOptions;
  readonly #path: string;
  readonly #onStop: () => void;
  readonly #began = performance.now();
  readonly #waits = new Map<Fail, NodeJS.Timeout | undefined>();
  /** `expired`: a wait has run out, and its work may still be going on. `stopped`: nobody reads. */
  #state: 'open' | 'expired' | 'stopped' = 'open';
  #isArming = false;

  constructor(options: RenderOptions, path: string, onStop: () => void) {
    this.#options = options;
    this.#path = path;
    this.#onStop = onStop;
  }

  get isStopped(): boolean {
    return this.#state === 'stopped';
  }

  /** Rejects if the promise outlasts the deadline or the visitor. */
  limit<Value>(promise: PromiseLike<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(this.#waits.get(fail));
        this.#waits.delete(fail);
      };
      const fail: Fail = (reason) => {
        end();
        reject(reason);
      };
      this.#waits.set(fail, undefined);
      promise.then((value) => {
        end();
        resolve(value);
      }, fail);
      // Most renders end within the microtasks before that tick, and are spared a timer and a signal.
      if (!this.#isArming) process.nextTick(() => this.#arm());
      this.#isArming = true;
    });
  }

  /** Ends all waiting, loading and rendering. */
  readonly stop = (): void => {
    this.#state = 'stopped';
    for (const fail of [...this.#waits.keys()]) fail(new Error('The render was stopped'));
    this.#onStop();
  };

  /** The response is whole, so whatever ran out of time need not go on. */
  finish(): void {
    if (this.#state === 'expired') this.stop();
  }

  #arm(): void {
    this.#isArming = false;
    if (!this.#waits.size) return;
    const { timeout = 10_000, signal } = this.#options;
    const left = Math.min(
      Math.max(this.#began + timeout - performance.now(), GRACE),
      LONGEST_TIMER,
    );
    for (const [fail, timer] of this.#waits) {
      this.#waits.set(fail, timer ?? setTimeout(() => this.#expire(fail, timeout), left));
    }
    if (signal?.aborted) this.stop();
    else signal?.addEventListener('abort', this.stop);
  }

  #expire(fail: Fail, timeout: number): void {
    if (this.#state === 'open') this.#state = 'expired';
    const problem = `A part of ${this.#path} was not ready after ${timeout} ms.`;
    fail(new Error(`${problem} Make it faster, or raise the timeout option.`));
  }
}
