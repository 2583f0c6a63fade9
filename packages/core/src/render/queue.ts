import { subscribe } from 'node:diagnostics_channel';

/** For this many milliseconds pages may keep the event loop to themselves. */
const SLICE = 20;
/** A flood of connections holds pages up for no more turns than this at a time. */
const MOST_ACCEPTED = 64;

let connections = 0;
subscribe('net.server.socket', () => connections++);

/**
 * Makes pages wait while the process is busy. Node accepts one connection in a turn of the event
 * loop, and serves every open one in the same turn. Left to itself, a saturated server would keep
 * newcomers and health checks waiting for seconds, in the kernel, where no bound can count them.
 */
export class Queue {
  readonly #waiting: (() => void)[] = [];
  /** When the slice began. Undefined while the process keeps up. */
  #began: number | undefined;
  /** How many pages fit in a slice, as far as the last ones have shown. */
  #batch = 1;
  #connections = 0;
  #accepted = 0;

  /** Undefined if the page may begin at once. */
  wait(): Promise<void> | undefined {
    if (this.#began === undefined) {
      this.#began = performance.now();
      this.#batch = 1;
      setImmediate(this.#endTurn);
    } else if (this.#waiting.length > 0 || performance.now() - this.#began > SLICE) {
      return new Promise((begin) => this.#waiting.push(begin));
    }
    return undefined;
  }

  readonly #endTurn = (): void => {
    const began = this.#began as number;
    const isAccepting = this.#isAccepting();
    if (this.#waiting.length === 0 && !isAccepting) {
      this.#began = undefined;
      return;
    }
    setImmediate(this.#endTurn);
    if (isAccepting) return;
    this.#began = performance.now();
    const batch = this.#began - began > SLICE ? Math.ceil(this.#batch / 2) : this.#batch * 2;
    this.#batch = Math.min(batch, this.#waiting.length);
    for (const begin of this.#waiting.splice(0, this.#batch)) begin();
  };

  /** A turn that brought a connection may have left more, and the next is kept short for them. */
  #isAccepting(): boolean {
    const hasMore = this.#connections !== connections && this.#accepted < MOST_ACCEPTED;
    this.#connections = connections;
    this.#accepted = hasMore ? this.#accepted + 1 : 0;
    return hasMore;
  }
}
