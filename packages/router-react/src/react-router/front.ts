import type { DataRouter, Location, RouterState, RouterSubscriber } from 'react-router';
import { createPath } from '#react-router';
import { Blockers } from './blockers.ts';
import { asServed } from './location.ts';

type Notes = Parameters<RouterSubscriber>[1];

const NO_NOTES = { deletedFetchers: [], newErrors: null, flushSync: false } as Notes;

const isSameEntry = (a: Location, b: Location): boolean =>
  a.key === b.key && createPath(a) === createPath(b);

/** The data router that components see. It tells them of a new page only once the hub shows it. */
export class Front {
  readonly router: DataRouter;
  readonly blockers = new Blockers(() => this.#publish(this.#state, NO_NOTES));
  readonly #subscribers = new Set<RouterSubscriber>();
  #state: RouterState;
  #held: [RouterState, Notes][] = [];
  /** What the first render is to hydrate with. */
  #served?: RouterState;
  #isUnheard = false;

  constructor(inner: DataRouter, navigate: DataRouter['navigate']) {
    this.#state = inner.state;
    const own = {
      navigate,
      subscribe: this.#subscribe,
      getBlocker: this.blockers.add,
      deleteBlocker: this.blockers.remove,
    };
    this.router = Object.create(inner, {
      ...Object.getOwnPropertyDescriptors(own),
      state: { get: () => this.#served ?? this.#state },
    });
  }

  get state(): RouterState {
    return this.#state;
  }

  /** Whether the router has come to a page that the hub does not show. */
  get isAhead(): boolean {
    return this.#held.length > 0;
  }

  hear(state: RouterState, notes: Notes): void {
    if (isSameEntry(state.location, this.#state.location)) {
      this.#held = [];
      this.#publish(state, notes);
      // The router deletes finished fetchers from its map, once it has told of their data.
    } else this.#held.push([{ ...state, fetchers: new Map(state.fetchers) }, notes]);
  }

  catchUp(): void {
    for (const [state, notes] of this.#held.splice(0)) this.#publish(state, notes);
  }

  prepareToHydrate(): void {
    const location = asServed(this.#state.location);
    if (location === this.#state.location) return;
    this.#served = { ...this.#state, location };
    this.#isUnheard = true;
  }

  readonly #subscribe = (subscriber: RouterSubscriber): (() => void) => {
    this.#subscribers.add(subscriber);
    this.#served = undefined;
    if (this.#isUnheard) this.#publish(this.#state, NO_NOTES);
    return () => this.#subscribers.delete(subscriber);
  };

  #publish(state: RouterState, notes: Notes): void {
    this.#state = { ...state, blockers: this.blockers.states };
    this.#isUnheard = this.#subscribers.size === 0;
    for (const subscriber of [...this.#subscribers]) subscriber(this.#state, notes);
  }
}
