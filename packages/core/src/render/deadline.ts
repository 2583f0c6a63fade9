import { subscribe } from 'node:diagnostics_channel';
import { trackedSet } from './tracking.ts';

/**
 * A router that has to wait publishes an `adopt`, and gets the running request's `Deadline`. So it
 * can show its error view in time, and no hub has to pass anything. Routers of every later release
 * read `timeout` and `endsAt` and call `postpone`, so those never change.
 */
const CHANNEL = 'esmx:deadline';

/** The time that a router has to finish the page with an error view, once the deadline has passed. */
const GRACE = 500;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Kept on the set that stands for a render: a WeakMap would cost each request an entry. */
const DEADLINE = Symbol();
type Render = Set<ImportMeta> & { [DEADLINE]?: Deadline };

/** The time that one request has. */
export class Deadline {
  readonly timeout: number;
  readonly #render: Render;
  readonly #onExpiry: () => void;
  #endsAt: number;
  #timer: NodeJS.Timeout;

  constructor(render: Render, timeout: number, onExpiry: () => void) {
    this.timeout = timeout;
    this.#render = render;
    this.#onExpiry = onExpiry;
    this.#endsAt = performance.now() + timeout;
    this.#timer = this.#expireIn(timeout);
    render[DEADLINE] = this;
  }

  /** On the clock of `performance.now()`. */
  get endsAt(): number {
    return this.#endsAt;
  }

  postpone(endsAt: number): void {
    if (endsAt <= this.#endsAt || !this.#render[DEADLINE]) return;
    this.#endsAt = endsAt;
    clearTimeout(this.#timer);
    this.#timer = this.#expireIn(Math.ceil(endsAt - performance.now()));
  }

  /** The request is over. Work that it leaves running has no deadline. */
  clear(): void {
    clearTimeout(this.#timer);
    this.#render[DEADLINE] = undefined;
  }

  #expireIn(time: number): NodeJS.Timeout {
    return setTimeout(this.#onExpiry, Math.min(time + GRACE, LONGEST_TIMER));
  }
}

/** That of the request whose code is running, if it is still in progress. */
export function runningDeadline(): Deadline | undefined {
  return (trackedSet() as Render | undefined)?.[DEADLINE];
}

subscribe(CHANNEL, (message) => {
  const deadline = runningDeadline();
  if (deadline) (message as { adopt(deadline: Deadline): void }).adopt(deadline);
});
