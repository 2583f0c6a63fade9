import { ignore } from '../platform.ts';

/** One route's component and data, for one set of params and one query. */
export class Load {
  readonly key: string;
  data: unknown;
  #promise?: Promise<unknown>;
  #importFailed = false;
  #isAborted = false;
  #controller?: AbortController;

  constructor(key: string, data: unknown) {
    this.key = key;
    this.data = data;
  }

  /** Set while there is something to wait for; stays if that failed. */
  get promise(): Promise<unknown> | undefined {
    return this.#promise;
  }

  /** Whether a failure came from loading the component. */
  get importFailed(): boolean {
    return this.#importFailed;
  }

  get isAborted(): boolean {
    return this.#isAborted;
  }

  /** Signals are costly to make, and most loaders never ask for theirs. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#isAborted) this.#controller.abort();
    return this.#controller.signal;
  }

  /** `work` is all there is to do, of which `importing` is the component's part. */
  follow(work: Promise<unknown>, importing?: Promise<unknown>): void {
    importing?.catch(() => {
      this.#importFailed = true;
    });
    this.#promise = work;
    work.then(() => {
      this.#promise = undefined;
    }, ignore);
  }

  abort(): void {
    this.#isAborted = true;
    this.#controller?.abort();
  }
}
