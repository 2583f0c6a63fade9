import type { GuestMove } from '@esmx/router/guest';
import type { Blocker, BlockerFunction, Location } from 'react-router';
import { actionOf, locationOf } from './location.ts';

const UNBLOCKED = { state: 'unblocked' } as Blocker;

/** Answers `useBlocker`. The router's own blockers would see only the moves that it starts. */
export class Blockers {
  readonly #asks = new Map<string, BlockerFunction>();
  readonly #onChange: () => void;
  #states = new Map<string, Blocker>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get states(): Map<string, Blocker> {
    return this.#states;
  }

  readonly add = (key: string, ask: BlockerFunction): Blocker => {
    this.#asks.set(key, ask);
    return this.#states.get(key) ?? UNBLOCKED;
  };

  readonly remove = (key: string): void => {
    this.#asks.delete(key);
    this.#states.delete(key);
  };

  /** Asks the newest blocker, as React Router does. */
  holds(move: GuestMove, currentLocation: Location): boolean {
    const [key = '', ask] = [...this.#asks].at(-1) ?? [];
    if (!ask || this.#states.get(key)?.state === 'proceeding') return false;
    const location = locationOf(move);
    if (!ask({ currentLocation, nextLocation: location, historyAction: actionOf(move) }))
      return false;
    const proceed = (): void => {
      this.#set(key, { state: 'proceeding', location } as Blocker);
      move.retry();
    };
    this.#set(key, { state: 'blocked', location, proceed, reset: () => this.#set(key, UNBLOCKED) });
    return true;
  }

  /** For when a navigation has ended. One that was refused leaves a question standing. */
  release(hasMoved: boolean): void {
    for (const [key, { state }] of this.#states) {
      if (state === 'proceeding' || (hasMoved && state === 'blocked')) this.#set(key, UNBLOCKED);
    }
  }

  #set(key: string, blocker: Blocker): void {
    this.#states = new Map(this.#states).set(key, blocker);
    this.#onChange();
  }
}
