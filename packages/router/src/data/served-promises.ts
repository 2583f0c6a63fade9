import type { Deferrals } from './deferred.ts';
import { type Encoded, type Message, revive } from './payload.ts';

export interface ServedPromises {
  /** A value of the server's, with its promises. */
  revive(node: Encoded): unknown;
  /** Fulfils one with the message's value, or rejects it if there is none. */
  settle(id: string, message?: Message): void;
  /** Rejects all that are still pending. */
  giveUp(): void;
}

/** In a browser: the promises that loaders on the server left unawaited. */
export function servedPromises(deferrals: Deferrals): ServedPromises {
  const promises = new Map<string, Promise<unknown>>();

  // The promise follows its tracker, so that a message changes what components see at once.
  const promiseFor = (id: string): Promise<unknown> => {
    const known = promises.get(id);
    if (known) return known;
    const promise: Promise<unknown> = Promise.resolve().then(async () => {
      await tracked.settled;
      if (tracked.status === 'rejected') throw tracked.value;
      return tracked.value;
    });
    const tracked = deferrals.track(promise);
    tracked.id = id;
    promises.set(id, promise);
    return promise;
  };

  const settle = (id: string, message: Message = {}): void => {
    const tracked = deferrals.track(promiseFor(id));
    if ('value' in message) tracked.settle('fulfilled', revive(message.value, promiseFor));
    else tracked.settle('rejected', new Error('Something went wrong'));
  };
  return {
    revive: (node) => revive(node, promiseFor),
    settle,
    giveUp() {
      for (const id of promises.keys()) settle(id);
    },
  };
}
