import type { Core, Failure } from '../core.ts';
import { type Tracked, track } from './deferred.ts';

/** JSON in which every array begins with the name of what it stands for. */
export type Encoded = unknown;

/** What the server puts in the page. */
export interface Payload {
  /** The path and query that were rendered. */
  url: string;
  /** By position in `route.matched`. */
  data: Record<number, Encoded>;
  /** Promises that had settled by then. */
  settled?: Message[];
  failure?: Failure;
}

/** What follows in a streamed response. */
export interface Message {
  /** A promise has settled: with `value`, or without one if it failed. */
  promise?: string;
  value?: Encoded;
  failure?: Failure;
}

/** Inline scripts push here, before or after the router has started. */
type Inbox = Message[] & { live?: boolean };

export interface Handover extends Payload {
  values: unknown[];
}

/** The payload comes last in the root element, and ends with its only line break. */
export const findPayload = (): Element | null => document.querySelector('script[data-esmx-data]');

/** Takes the server's payload out of the page, and listens for the rest of the response. */
export function takeHandover(core: Core): Handover | undefined {
  const script = findPayload();
  if (!script) return undefined;
  script.remove();
  const payload: Payload = JSON.parse(script.textContent as string);
  const promises = new Map<unknown, [Promise<unknown>, Tracked]>();

  const promiseFor = (id: string): [Promise<unknown>, Tracked] => {
    let known = promises.get(id);
    if (!known) {
      let follow!: (outcome: Promise<unknown>) => void;
      const promise = new Promise((resolve) => {
        follow = resolve;
      });
      const tracked = track(core, promise);
      tracked.id = id;
      follow(
        tracked.settled.then(() =>
          tracked.status === 'fulfilled' ? tracked.value : Promise.reject(tracked.value),
        ),
      );
      known = [promise, tracked];
      promises.set(id, known);
    }
    return known;
  };

  const revive = (node: Encoded): unknown => {
    if (!node || typeof node !== 'object') return node;
    if (!Array.isArray(node)) {
      return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, revive(value)]));
    }
    const [kind, ...items] = node.map(revive) as [string, ...never[]];
    const [first] = items as [never];
    if (kind === 'Array') return items;
    if (kind === 'Promise') return promiseFor(first)[0];
    if (kind === 'Number') return Number(first);
    if (kind === 'BigInt') return BigInt(first);
    const Kind = ({ Date, Map, Set, RegExp, URL } as Record<string, unknown>)[kind];
    return Kind && new (Kind as new (...args: never[]) => unknown)(...items);
  };

  const handover: Handover = {
    ...payload,
    values: Object.assign([], revive(payload.data)),
  };
  const giveUp = (tracked: Tracked): void =>
    tracked.settle('rejected', new Error('Something went wrong'));
  const receive = (message: Message = {}): number => {
    if (message.promise) {
      const [, tracked] = promiseFor(message.promise);
      if ('value' in message) tracked.settle('fulfilled', revive(message.value));
      else giveUp(tracked);
    }
    if (message.failure) handover.failure = message.failure;
    core.stage.receive(message.failure);
    return 0;
  };

  const scope = self as { __esmx?: Inbox };
  for (const message of [...(payload.settled ?? []), ...(scope.__esmx ?? [])]) receive(message);
  // The page's HTML no longer shows what the server first rendered.
  if (handover.failure !== payload.failure) core.stage.stale = true;
  scope.__esmx = Object.assign([], { live: true, push: receive });

  const finish = (): void => {
    for (const [, tracked] of promises.values()) giveUp(tracked);
    receive();
  };
  // Whatever has not come when the response ends was cut off.
  if (document.readyState === 'loading') {
    document.addEventListener('readystatechange', finish, { once: true });
  } else finish();
  return handover;
}
