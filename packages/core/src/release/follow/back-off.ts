const FIRST_PAUSE = 2000;
const LONGEST_PAUSE = 60_000;
const MOST_KEPT = 100;

/** Spaces out the tries of work that has failed: a refusal may be passing, and a trial is dear. */
export class BackOff {
  readonly #failed = new Map<string, { error: unknown; pause: number; due: number }>();
  readonly #now: () => number;

  constructor(now: () => number = () => performance.now()) {
    this.#now = now;
  }

  /** Runs `work`, unless the last of its key failed too lately. Then it throws that error again. */
  async run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const last = this.#failed.get(key);
    if (last && this.#now() < last.due) throw last.error;
    try {
      const result = await work();
      this.#failed.delete(key);
      return result;
    } catch (error) {
      if (this.#failed.size >= MOST_KEPT) this.#failed.clear();
      const pause = last ? Math.min(last.pause * 2, LONGEST_PAUSE) : FIRST_PAUSE;
      this.#failed.set(key, { error, pause, due: this.#now() + pause });
      throw error;
    }
  }

  clear(): void {
    this.#failed.clear();
  }
}
