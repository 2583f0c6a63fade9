import { subscribe } from 'node:diagnostics_channel';
import { trackedSet } from '../site/tracking.ts';

/**
 * A router that has to wait publishes an `adopt`, and gets the running request's `Deadline`. So it
 * can show its error view in time, and no hub has to pass anything. Routers of every later release
 * read `timeout` and `endsAt` and call `postpone`, so those never change.
 */
const CHANNEL = 'esmx:deadline';

/** One timer looks at all deadlines this often. A timer for each shows in the benchmark. */
const SWEEP = 100;
/** The sweeps in which a router can still finish the page. A stalled process does not use them up. */
const GRACE = 5;

/** Kept on the set that stands for a render: a WeakMap would cost each request an entry. */
const DEADLINE = Symbol();
type Render = Set<ImportMeta> & { [DEADLINE]?: Deadline };

/** The time that one request has. */
export class Deadline {
  /** In no order. Each knows its position. */
  static readonly #open: Deadline[] = [];
  static #sweeper: NodeJS.Timeout | undefined;

  readonly timeout: number;
  readonly #render: Render;
  readonly #onExpiry: () => void;
  #position: number;
  #endsAt: number;
  #grace = GRACE;

  /** `onExpiry` must call `clear`. */
  constructor(render: Render, timeout: number, onExpiry: () => void) {
    this.timeout = timeout;
    this.#render = render;
    this.#onExpiry = onExpiry;
    this.#endsAt = performance.now() + timeout;
    this.#position = Deadline.#open.push(this) - 1;
    Deadline.#sweeper ??= setInterval(Deadline.#sweep, SWEEP).unref();
    render[DEADLINE] = this;
  }

  /** On the clock of `performance.now()`. */
  get endsAt(): number {
    return this.#endsAt;
  }

  postpone(endsAt: number): void {
    if (endsAt <= this.#endsAt) return;
    this.#endsAt = endsAt;
    this.#grace = GRACE;
  }

  /** The request is over, and what it leaves running has no deadline. False if it was already. */
  clear(): boolean {
    if (!this.#render[DEADLINE]) return false;
    this.#render[DEADLINE] = undefined;
    const last = Deadline.#open.pop() as Deadline;
    last.#position = this.#position;
    if (last !== this) Deadline.#open[this.#position] = last;
    return true;
  }

  static #sweep(): void {
    const now = performance.now();
    for (const each of Deadline.#open.filter((deadline) => deadline.#endsAt <= now)) {
      if (each.#grace-- === 0) each.#onExpiry();
    }
    if (Deadline.#open.length > 0) return;
    clearInterval(Deadline.#sweeper);
    Deadline.#sweeper = undefined;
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
