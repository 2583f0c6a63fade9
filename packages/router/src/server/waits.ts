/** How long the shell waits for the apps in it, and the least that any wait gets. */
export const GRACE = 50;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Something that a page needs was not there in time. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
  readonly status = 504;

  constructor(what: string, timeout: number, option: string) {
    super(
      `${what} was not ready after ${timeout} ms. Make it faster, or raise the ${option} option.`,
    );
    // The frames would be those of a timer.
    this.stack = `${this.name}: ${this.message}`;
  }
}

interface Wait {
  timer?: NodeJS.Timeout;
  expire(): void;
  fail(reason: unknown): void;
}

/** Promises that are given up at a certain time. */
export class Waits {
  readonly #endsAt: () => number | undefined;
  readonly #open = new Set<Wait>();
  #isArming = false;

  /** `endsAt` is asked only when there is a real wait. Undefined stands for never. */
  constructor(endsAt: () => number | undefined) {
    this.#endsAt = endsAt;
  }

  /** As the promise, or when time is up, as what `instead` returns or throws. */
  limit<Value>(promise: PromiseLike<Value>, instead: () => Value): Promise<Value> {
    return new Promise((resolve, reject) => {
      const succeed = (value: Value): void => {
        this.#end(wait);
        resolve(value);
      };
      const fail = (reason: unknown): void => {
        this.#end(wait);
        reject(reason);
      };
      const expire = (): void => {
        try {
          succeed(instead());
        } catch (error) {
          fail(error);
        }
      };
      const wait: Wait = { timer: undefined, expire, fail };
      this.#open.add(wait);
      promise.then(succeed, fail);
      // Most waits end within the microtasks before that tick, and are spared a timer and a signal.
      if (!this.#isArming) process.nextTick(() => this.#arm());
      this.#isArming = true;
    });
  }

  /** Rejects all that is waiting. */
  fail(reason: unknown): void {
    for (const wait of this.#open) wait.fail(reason);
  }

  #end(wait: Wait): void {
    clearTimeout(wait.timer);
    this.#open.delete(wait);
  }

  #arm(): void {
    this.#isArming = false;
    const endsAt = this.#open.size ? this.#endsAt() : undefined;
    if (endsAt === undefined) return;
    // Whole milliseconds, since Node keeps a list of timers for each duration.
    const left = Math.min(Math.max(Math.ceil(endsAt - performance.now()), GRACE), LONGEST_TIMER);
    for (const wait of this.#open) wait.timer ??= setTimeout(wait.expire, left);
  }
}
