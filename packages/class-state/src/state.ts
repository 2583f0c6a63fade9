import { states } from './reactive/identity.ts';
import { live } from './reactive/proxy.ts';
import { watch } from './subscription.ts';

/** A class that extends `State`, with the key that its fields travel under. */
export interface StateClass<T extends State = State> {
  new (): T;
  readonly key: string;
}

/** Extend it: fields are reactive at any depth, getters are cached, and a method is one change. */
export class State {
  constructor() {
    states.add(this);
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then defines its fields on the proxy
    return live.wrap(this);
  }

  /** Calls `listener` once after each run of changes to this instance. Returns its remover. */
  subscribe(listener: (state: this) => void): () => void;
  /** Calls `listener` once after each run of changes to the selected value. Returns its remover. */
  subscribe<T>(select: (state: this) => T, listener: (value: T, previous: T) => void): () => void;
  subscribe(
    first: (state: this) => unknown,
    listener?: (value: unknown, previous: unknown) => void,
  ): () => void {
    return listener ? watch(() => first(this), listener) : watch(() => this, first);
  }
}
