import type { Route } from '../matcher/route.ts';
import type { Deferrals } from './deferred.ts';
import { type Failure, firstClientOnly, type Page } from './page.ts';
import type { Message, Payload } from './payload.ts';
import { servedPromises } from './served-promises.ts';

/** Inline scripts push here, before or after the router has started. */
type Inbox = Message[] & { live?: boolean };

export interface HandoverListener {
  /** An app has sent a value to itself. */
  carried(name: string, value: unknown): void;
  /** More of the response has come. `failed` is the adopted page, if that has now failed. */
  more(failed?: Page): void;
}

/** The payload comes last in the root element, and ends with its only line break. */
export const findPayload = (): Element | null => document.querySelector('script[data-esmx-data]');

/** Calls back once the parser has reached the end of the response. */
export function whenParsed(callback: () => void): void {
  if (document.readyState !== 'loading') callback();
  else document.addEventListener('readystatechange', () => callback(), { once: true });
}

/** In a browser: what the server sent with its HTML, and goes on sending. */
export interface Handover {
  isFor(route: Route): boolean;
  /** If the server rendered this page: gives it the server's failure, and returns its data. */
  adopt(page: Page): unknown[] | undefined;
  /** Whether the server's HTML is that of this page as it is now. */
  shows(page: Page): boolean;
}

/** Takes the payload's script out of the page, and listens for the rest of the response. */
export function takeHandover(
  script: Element,
  deferrals: Deferrals,
  listener: HandoverListener,
): Handover {
  script.remove();
  const payload: Payload = JSON.parse(script.textContent as string);
  const promises = servedPromises(deferrals);
  /** The newest that the server has told of. */
  let failure: Failure | undefined;
  let adopted: Page | undefined;

  const receive = (message: Message): void => {
    for (const [name, value] of message.carried ?? [])
      listener.carried(name, promises.revive(value));
    if (message.promise) promises.settle(message.promise, message);
    failure = message.failure ?? failure;
    const failed = message.failure && adopted;
    if (failed) failed.failure = failure;
    listener.more(failed);
  };
  const scope = self as { __esmx?: Inbox };
  [payload, ...(payload.settled ?? []), ...(scope.__esmx ?? [])].forEach(receive);
  scope.__esmx = Object.assign([], { live: true, push: receive });

  const isFor = ({ path, url }: Route): boolean => payload.url === path + url.search;
  return {
    isFor,
    shows: (page) => page === adopted && page.failure === payload.failure,
    adopt(page) {
      const { data, stop = -1 } = payload;
      if (!isFor(page.route) || firstClientOnly(page.route) !== stop) return undefined;
      adopted = page;
      if (failure && failure.index <= (page.failure?.index ?? Infinity)) page.failure = failure;
      const served = page.route.matched.slice(0, payload.stop);
      const values = served.map((_record, index) => promises.revive(data[index]));
      // Whatever has not come when the response ends was cut off.
      whenParsed(() => {
        promises.giveUp();
        listener.more();
      });
      return values;
    },
  };
}
