import { type Core, type Page, report } from '../core.ts';
import { type Tracked, track } from '../data/deferred.ts';
import type { Encoded, Message, Payload } from '../data/payload.ts';
import type { RenderOptions } from '../types/options.ts';
import { encode, scriptJson } from './encode.ts';
import { nonceAttribute } from './html.ts';
import { abortRequest } from './request.ts';

/** How long the shell waits for the apps in it, and an error view gets after the deadline. */
export const GRACE = 50;

/** What all parts of one render share: the deadline, the data and the first error. */
export class Job {
  readonly core: Core;
  readonly page: Page;
  readonly options: RenderOptions;
  /** The promises that loaders left unawaited, by id. */
  readonly deferred = new Map<string, Tracked>();
  /** The shell has left, so what is in it can no longer be rendered again. */
  flushed = false;
  /** Boxed, since anything can be thrown. */
  thrown?: [unknown];
  expired = false;
  stopped = false;
  readonly #began = performance.now();
  readonly #data: Record<number, Encoded> = {};
  readonly #sent = new Set<Tracked>();
  readonly #waits = new Map<(reason: unknown) => void, NodeJS.Timeout | undefined>();
  #arming = false;

  constructor(core: Core, page: Page, options: RenderOptions) {
    this.core = core;
    this.page = page;
    this.options = options;
    if (page.failure?.status === 500) this.thrown = [page.failure.error];
    page.loads.slice(0, page.failure?.index).some((load, index) => {
      if (load?.data === undefined) return false;
      try {
        const name = `The loader data of "${page.route.matched[index]?.pattern}"`;
        this.#data[index] = encode(load.data, name, (promise) => this.#defer(promise));
        return false;
      } catch (error) {
        this.thrown ??= [error];
        report(core, error);
        page.failure = { index, error, status: 500 };
        core.stage.show();
        return true;
      }
    });
  }

  #defer(promise: PromiseLike<unknown>): string {
    const tracked = track(this.core, promise);
    tracked.id ||= `d${this.deferred.size}`;
    this.deferred.set(tracked.id, tracked);
    if (tracked.status === 'pending') {
      this.limit(tracked.settled).catch((error) => tracked.settle('rejected', error));
    }
    return tracked.id;
  }

  /** Rejects if the promise outlasts the deadline or the visitor. */
  limit<Value>(promise: PromiseLike<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(this.#waits.get(fail));
        this.#waits.delete(fail);
      };
      const fail = (reason: unknown): void => {
        end();
        reject(reason);
      };
      this.#waits.set(fail, undefined);
      promise.then((value) => {
        end();
        resolve(value);
      }, fail);
      // Most renders end within the microtasks before that tick, and are spared a timer and a signal.
      if (!this.#arming) process.nextTick(() => this.#arm());
      this.#arming = true;
    });
  }

  #arm(): void {
    this.#arming = false;
    if (!this.#waits.size) return;
    const { timeout = 10_000, signal } = this.options;
    const left = Math.min(Math.max(this.#began + timeout - performance.now(), GRACE), 2 ** 31 - 1);
    for (const [fail, timer] of this.#waits) {
      const expire = (): void => {
        this.expired = true;
        fail(
          new Error(
            `A part of ${this.page.route.path} was not ready after ${timeout} ms. Make it faster, or raise the timeout option.`,
          ),
        );
      };
      this.#waits.set(fail, timer ?? setTimeout(expire, left));
    }
    if (signal?.aborted) this.stop();
    else signal?.addEventListener('abort', this.stop);
  }

  /** Nobody will read the rest: ends all waiting, loading and rendering. */
  readonly stop = (): void => {
    this.stopped = true;
    for (const fail of [...this.#waits.keys()]) fail(new Error('The render was stopped'));
    abortRequest(this.core);
  };

  /** Messages for the promises that have settled since the last call. */
  takeSettled(): Message[] {
    const messages: Message[] = [];
    for (const [id, tracked] of this.deferred) {
      if (tracked.status === 'pending' || this.#sent.has(tracked)) continue;
      this.#sent.add(tracked);
      try {
        if (tracked.status === 'rejected') throw tracked.value;
        messages.push({
          promise: id,
          value: encode(tracked.value, 'The value of a loader’s promise'),
        });
      } catch (error) {
        tracked.status = 'rejected';
        if (!this.stopped) report(this.core, error);
        messages.push({ promise: id });
      }
    }
    return messages;
  }

  /** The page's failure without its error, which must not leave the server. */
  failure(): Payload['failure'] {
    const { failure } = this.page;
    return failure && { index: failure.index, status: failure.status, fatal: failure.fatal };
  }

  payload(earlier: Message[] = []): string {
    const { path, url } = this.page.route;
    const payload: Payload = { url: path + url.search, data: this.#data, failure: this.failure() };
    if (this.deferred.size) payload.settled = [...earlier, ...this.takeSettled()];
    return `<script type="application/json" data-esmx-data${nonceAttribute(this.options.nonce)}>${scriptJson(payload)}\n</script>`;
  }
}
