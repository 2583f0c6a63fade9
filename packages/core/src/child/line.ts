import type { EventEmitter } from 'node:events';

/** A child process, or in a child, `process`. */
export interface Peer extends Pick<EventEmitter, 'on'> {
  send?(message: object, handle: undefined, options: undefined, sent: () => void): unknown;
}

export type Verbs<T> = { [Verb in keyof T]: (...args: never[]) => unknown };

type Mail = { id: number; verb: string; args: unknown[] } | { to: number; value: unknown };

/** Ours go under a key of their own, as the user's server may use the channel too. */
export function isOwnMessage(message: unknown): message is { esmx: Mail } {
  return typeof (message as { esmx?: unknown } | null)?.esmx === 'object';
}

/** Lets two processes call each other's functions, with arguments and results that are JSON. */
export class Line<Theirs extends Verbs<Theirs>> {
  readonly #peer: Peer;
  readonly #waiting = new Map<number, (value: unknown) => void>();
  #count = 0;
  #isClosed = false;

  /** `own` holds the functions that the peer may call. They must not throw. */
  constructor(peer: Peer, own: object) {
    this.#peer = peer;
    peer.on('message', async (message: unknown, handle: unknown) => {
      if (!isOwnMessage(message)) return;
      const mail = message.esmx;
      if ('to' in mail) return this.#settle(mail.to, mail.value);
      const verb = (own as Record<string, (...args: unknown[]) => unknown>)[mail.verb];
      this.#send({ to: mail.id, value: await verb?.(...mail.args, ...(handle ? [handle] : [])) });
    });
  }

  /** Gives nothing if the peer ends first. */
  ask<Verb extends keyof Theirs & string>(
    verb: Verb,
    ...args: Parameters<Theirs[Verb]>
  ): Promise<Awaited<ReturnType<Theirs[Verb]>> | undefined> {
    return this.askWith(undefined, verb, ...args);
  }

  /** As `ask`, but the function also gets a copy of a socket's handle, after its arguments. */
  askWith<Verb extends keyof Theirs & string>(
    handle: unknown,
    verb: Verb,
    ...args: Parameters<Theirs[Verb]>
  ): Promise<Awaited<ReturnType<Theirs[Verb]>> | undefined> {
    if (this.#isClosed) return Promise.resolve(undefined);
    const id = this.#count++;
    this.#send({ id, verb, args }, handle);
    return new Promise((resolve) => this.#waiting.set(id, resolve as (value: unknown) => void));
  }

  /** Call it when the peer has ended, and all that it sent has been read. */
  close(): void {
    this.#isClosed = true;
    for (const id of this.#waiting.keys()) this.#settle(id, undefined);
  }

  #settle(id: number, value: unknown): void {
    this.#waiting.get(id)?.(value);
    this.#waiting.delete(id);
  }

  #send(esmx: Mail, handle?: unknown): void {
    // A message to a peer that has just died fails, and its end says all there is to say.
    this.#peer.send?.({ esmx }, handle as undefined, undefined, () => {});
  }
}
