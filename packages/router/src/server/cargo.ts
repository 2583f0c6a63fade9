import type { Deferrals, Tracked } from '../data/deferred.ts';
import { type Failure, firstClientOnly, type Page } from '../data/page.ts';
import type { Carried, Encoded, Message, Payload } from '../data/payload.ts';
import type { Reporter } from '../reporter.ts';
import type { Deadline } from './deadline.ts';
import { encode } from './encode.ts';

/** A failure without its error, which must not leave the server. */
export const publicFailure = ({ failure }: Page): Failure | undefined =>
  failure && { index: failure.index, status: failure.status, fatal: failure.fatal };

/** The data that one render sends to the browser, at once or as it settles. */
export class Cargo {
  readonly #page: Page;
  readonly #deferrals: Deferrals;
  readonly #deadline: Deadline;
  readonly #reporter: Reporter;
  readonly #data: Record<number, Encoded> = {};
  /** The promises that loaders left unawaited. */
  readonly #promises: Tracked[] = [];
  #unsent: Tracked[] = [];
  /** Those whose message is to wait for their section. */
  #held: Tracked[] = [];

  constructor(page: Page, deferrals: Deferrals, deadline: Deadline, reporter: Reporter) {
    this.#page = page;
    this.#deferrals = deferrals;
    this.#deadline = deadline;
    this.#reporter = reporter;
  }

  get promises(): readonly Tracked[] {
    return this.#promises;
  }

  /** Encodes the loaders' data, up to the first that cannot travel, whose failure it returns. */
  pack(): Failure | undefined {
    const { route, loads, failure } = this.#page;
    for (let index = 0; index < (failure?.index ?? loads.length); index++) {
      const data = loads[index]?.data;
      if (data === undefined) continue;
      try {
        const name = `The loader data of "${route.matched[index]?.pattern}"`;
        this.#data[index] = encode(data, name, (promise) => this.#defer(promise));
      } catch (error) {
        return { index, error, status: 500 };
      }
    }
    return undefined;
  }

  async allSettled(): Promise<void> {
    for (const tracked of this.#promises) await tracked.settled;
  }

  hold(tracked: Tracked): void {
    this.#held.push(tracked);
  }

  release(tracked: Tracked): void {
    this.#held = this.#held.filter((other) => other !== tracked);
  }

  /** Messages for the promises that have settled since the last call. */
  takeSettled(): Message[] {
    const isDue = (each: Tracked): boolean =>
      each.status !== 'pending' && !this.#held.includes(each);
    const settled = this.#unsent.filter(isDue);
    this.#unsent = this.#unsent.filter((each) => !isDue(each));
    return settled.map((tracked) => this.#messageFor(tracked));
  }

  /** `earlier` are messages that were taken and not yet sent. */
  payload(earlier: Message[], carried?: Carried[]): Payload {
    const { path, url } = this.#page.route;
    const failure = publicFailure(this.#page);
    const payload: Payload = { url: path + url.search, data: this.#data, failure };
    if (this.#promises.length) payload.settled = [...earlier, ...this.takeSettled()];
    if (carried?.length) payload.carried = carried;
    const stop = firstClientOnly(this.#page.route);
    if (stop >= 0) payload.stop = stop;
    return payload;
  }

  #defer(promise: PromiseLike<unknown>): string {
    const tracked = this.#deferrals.track(promise);
    if (this.#promises.includes(tracked)) return tracked.id;
    tracked.id ||= `d${this.#promises.length}`;
    this.#promises.push(tracked);
    this.#unsent.push(tracked);
    if (tracked.status === 'pending') {
      this.#deadline.limit(tracked.settled).catch((error) => tracked.settle('rejected', error));
    }
    return tracked.id;
  }

  #messageFor(tracked: Tracked): Message {
    const { id: promise } = tracked;
    try {
      if (tracked.status === 'rejected') throw tracked.value;
      return { promise, value: encode(tracked.value, 'The value of a loader’s promise') };
    } catch (error) {
      // The server's HTML must show what the browser will: a value that cannot travel has failed.
      tracked.status = 'rejected';
      if (!this.#deadline.isStopped) this.#reporter.report(error);
      return { promise };
    }
  }
}
