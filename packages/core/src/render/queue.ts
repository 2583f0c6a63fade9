import { subscribe } from 'node:diagnostics_channel';

/** For this many milliseconds pages may keep the event loop to themselves, and so may newcomers. */
const SLICE = 20;

let connections = 0;
subscribe('net.server.socket', () => connections++);

/**
 * Begins each page once the one before is sent or has to wait. Rendered side by side, all of them
 * would be alive at each collection, and move to the old generation.
 */
function beginInTurn(batch: (() => void)[]): void {
  batch.shift()?.();
  // A tick that a microtask asks for comes after all microtasks.
  if (batch.length > 0) queueMicrotask(() => process.nextTick(beginInTurn, batch));
}

/**
 * Makes pages wait while the process is busy. Node accepts one connection in a turn of the event
 * loop, and serves every open one in the same turn. Left to itself, a saturated server would keep
 * newcomers and health checks waiting for seconds, in the kernel, where no bound can count them.
 */
export class Queue {
  readonly #waiting: (() => void)[] = [];
  /** When pages were last given the loop. Undefined while the process keeps up. */
  #began: number | undefined;
  /** Since when the waiting pages have been kept from it. */
  #paused = 0;
  /** How many pages this turn has begun, and the milliseconds that each of the last ones took. */
  #batch = 0;
  #cost = SLICE;
  #connections = 0;

  /** Whether a page that comes now has to `wait`. */
  get isBusy(): boolean {
    if (this.#began === undefined) return false;
    return this.#waiting.length > 0 || performance.now() - this.#began > SLICE;
  }

  /** Takes note of a page that begins at once. */
  pass(): void {
    if (this.#began !== undefined) return;
    this.#began = performance.now();
    setImmediate(this.#endTurn);
  }

  wait(): Promise<void> {
    if (this.#waiting.length === 0) this.#paused = performance.now();
    return new Promise((begin) => this.#waiting.push(begin));
  }

  readonly #endTurn = (): void => {
    // A turn that brought a connection may have left more, so the next is kept short for them.
    const isAccepting = this.#connections !== connections;
    this.#connections = connections;
    if (this.#waiting.length > 0) {
      // Microtasks run between immediates, so the second finds the pages of the first done.
      setImmediate(this.#beginBatch, isAccepting);
      setImmediate(this.#endBatch);
    } else if (isAccepting) setImmediate(this.#endTurn);
    else this.#began = undefined;
  };

  readonly #beginBatch = (isAccepting: boolean): void => {
    const now = performance.now();
    const kept = now - this.#paused;
    if (isAccepting && kept < SLICE) return;
    // As long as all else has had, so that a flood of other requests cannot starve pages.
    const batch = this.#waiting.splice(0, Math.ceil(Math.max(SLICE, kept) / this.#cost));
    this.#began = now;
    this.#batch = batch.length;
    beginInTurn(batch);
  };

  readonly #endBatch = (): void => {
    if (this.#batch > 0) {
      this.#paused = performance.now();
      // It falls by steps: a few quick pages say little of those behind them.
      const cost = (this.#paused - (this.#began as number)) / this.#batch;
      this.#cost = Math.max(cost, this.#cost / 4);
      this.#batch = 0;
    }
    this.#endTurn();
  };
}
