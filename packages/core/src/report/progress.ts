import { Worker } from 'node:worker_threads';

/** What is running, and since when by `Date.now()`. */
export interface Step {
  what: string;
  since: number;
}

/** A thread costs a few dozen milliseconds, which a build with nothing to do should not pay. */
const IDLE_FOR = 1000;

/** Says every few seconds what a long command is still doing, even while a compiler blocks it. */
export class Progress {
  readonly began = Date.now();
  readonly #steps = new Set<Step>();
  readonly #timer = setTimeout(() => this.expectBlocking(), IDLE_FOR).unref();
  #thread: Worker | undefined;

  /** Call it before work that may not yield for seconds. */
  expectBlocking(): void {
    if (this.#thread) return;
    const program = new URL('progress-thread.js', import.meta.url);
    this.#thread = new Worker(program, { workerData: this.began, execArgv: [] });
    // A build is the same without its commentary.
    this.#thread.on('error', () => {}).unref();
    this.#thread.postMessage([...this.#steps]);
  }

  async during<T>(what: string, work: () => T): Promise<Awaited<T>> {
    const step = { what, since: Date.now() };
    this.#steps.add(step);
    this.#thread?.postMessage([...this.#steps]);
    try {
      return await work();
    } finally {
      this.#steps.delete(step);
      this.#thread?.postMessage([...this.#steps]);
    }
  }

  close(): void {
    clearTimeout(this.#timer);
    void this.#thread?.terminate();
  }
}
