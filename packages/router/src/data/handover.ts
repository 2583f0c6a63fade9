import type { Deferrals, Tracked } from './deferred.ts';
import type { Failure, Page } from './page.ts';
import { type Encoded, type Message, type Payload, revive } from './payload.ts';

/** Inline scripts push here, before or after the router has started. */
type Inbox = Message[] & { live?: boolean };

/** The payload comes last in the root element, and ends with its only line break. */
export const findPayload = (): Element | null => document.querySelector('script[data-esmx-data]');

/** Calls back once the parser has reached the end of the response. */
export function whenParsed(callback: () => void): void {
  if (document.readyState !== 'loading') callback();
  else document.addEventListener('readystatechange', callback, { once: true });
}

const giveUp = (tracked: Tracked): void =>
  tracked.settle('rejected', new Error('Something went wrong'));

/** In a browser: what the server sent with its HTML, and goes on sending. */
export class Handover {
  readonly #payload: Payload;
  readonly #deferrals: Deferrals;
  readonly #onMessage: (failed?: Page) => void;
  readonly #promises = new Map<string, Promise<unknown>>();
  readonly #values: unknown[];
  /** The newest that the server has told of. */
  #failure: Failure | undefined;
  #adopted?: Page;

  /**
   * Takes the payload's script out of the page. `onMessage` hears when more of the response has
   * come, with the adopted page if that has now failed.
   */
  constructor(script: Element, deferrals: Deferrals, onMessage: (failed?: Page) => void) {
    script.remove();
    this.#payload = JSON.parse(script.textContent as string);
    this.#deferrals = deferrals;
    this.#onMessage = onMessage;
    this.#failure = this.#payload.failure;
    this.#values = Object.assign([], this.#revive(this.#payload.data));

    const scope = self as { __esmx?: Inbox };
    const early = [...(this.#payload.settled ?? []), ...(scope.__esmx ?? [])];
    for (const message of early) this.#receive(message);
    const push = (message: Message): void => this.#receive(message);
    scope.__esmx = Object.assign([], { live: true, push });
    // Whatever has not come when the response ends was cut off.
    whenParsed(() => {
      for (const promise of this.#promises.values()) giveUp(deferrals.track(promise));
      onMessage();
    });
  }

  /** If the server rendered this page: gives it the server's failure, and returns its data. */
  adopt(page: Page): unknown[] | undefined {
    const { path, url } = page.route;
    if (this.#payload.url !== path + url.search) return undefined;
    this.#adopted = page;
    const failure = this.#failure;
    if (failure && failure.index <= (page.failure?.index ?? Infinity)) page.failure = failure;
    return this.#values;
  }

  /** Whether the server's HTML is that of this page as it is now. */
  shows(page: Page): boolean {
    return page === this.#adopted && page.failure === this.#payload.failure;
  }

  #receive(message: Message): void {
    const { promise, failure } = message;
    if (promise) {
      const tracked = this.#deferrals.track(this.#promiseFor(promise));
      if ('value' in message) tracked.settle('fulfilled', this.#revive(message.value));
      else giveUp(tracked);
    }
    this.#failure = failure ?? this.#failure;
    const failed = failure && this.#adopted;
    if (failed) failed.failure = failure;
    this.#onMessage(failed);
  }

  #revive(node: Encoded): unknown {
    return revive(node, (id) => this.#promiseFor(id));
  }

  /** The promise follows its tracker, so that a message changes what components see at once. */
  #promiseFor(id: string): Promise<unknown> {
    const known = this.#promises.get(id);
    if (known) return known;
    const promise: Promise<unknown> = Promise.resolve().then(async () => {
      await tracked.settled;
      if (tracked.status === 'rejected') throw tracked.value;
      return tracked.value;
    });
    const tracked = this.#deferrals.track(promise);
    tracked.id = id;
    this.#promises.set(id, promise);
    return promise;
  }
}
