import { batch, computed, type ReadonlySignal, type Signal, signal } from '@preact/signals-core';
import { scope } from '#scope';
import { ensure } from './identity.ts';

/** How a binding learns what a component reads. */
export interface StateObserver {
  /** `source` stands for one field or getter; `changed` tells whether it has changed since. */
  read(source: object, changed: () => boolean): void;
  /** While true, reads give the values that the server rendered. */
  hydrating(): boolean;
}

/** Stands for the set of an object's keys. */
export const KEYS = Symbol();

const fields = new WeakMap<object, Map<unknown, Signal<boolean>>>();
const getters = new WeakMap<object, Map<unknown, ReadonlySignal<unknown>>>();
const clock = signal(0);

// Methods and getters run on the instance itself, never on an observer's view of it, so that their
// private fields work. This is who they are reading for.
let ambient: StateObserver | undefined;
let constructing = false;

function readingFor<T>(observer: StateObserver | undefined, run: () => T): T {
  const outer = ambient;
  ambient = observer;
  try {
    return run();
  } finally {
    ambient = outer;
  }
}

/** Records a read of `key`, and returns the object to take the value from. */
export function read<T extends object>(raw: T, key: unknown, observer = ambient): T {
  const changed = ensure(
    ensure(fields, raw, () => new Map()),
    key,
    () => signal(false),
  );
  void changed.value;
  observer?.read(changed, () => changed.peek());
  const rendered = observer?.hydrating() && scope.asRendered(raw);
  if (!rendered) return raw;
  observer?.read(rendered, () => true);
  return rendered;
}

/** Reads a getter, which runs again only after something that it read has changed. */
export function readGetter(state: object, get: () => unknown, observer = ambient): unknown {
  const run = (): unknown => get.call(state);
  if (observer?.hydrating()) return readingFor(observer, run);
  const cached = ensure(
    ensure(getters, state, () => new Map()),
    get,
    () => computed(() => readingFor(undefined, run)),
  );
  const outcome = (): unknown => {
    try {
      return cached.peek();
    } catch (error) {
      return error;
    }
  };
  const seen = outcome();
  observer?.read(cached, () => !Object.is(outcome(), seen));
  return cached.value;
}

/** Applies a change, and tells the readers of `keys` (of every key, if there is no list). */
export function write<T>(raw: object, keys: unknown[] | undefined, apply: () => T): T {
  if (!constructing) scope.beforeWrite(raw);
  const result = apply();
  const signals = fields.get(raw);
  batch(() => {
    for (const key of keys ?? signals?.keys() ?? []) {
      const changed = signals?.get(key);
      // A signal fires once and its readers take a new one, so removed keys leave nothing behind.
      signals?.delete(key);
      if (changed) changed.value = true;
    }
    if (!constructing) clock.value = clock.peek() + 1;
  });
  return result;
}

/** Runs a method as one change. One that writes is an action: its caller is not a reader. */
export function call<T>(method: () => T, observer = ambient): T {
  const reads: Parameters<StateObserver['read']>[] = [];
  const before = clock.peek();
  const recorder: StateObserver | undefined = observer && {
    read: (...args) => reads.push(args),
    hydrating: () => observer.hydrating(),
  };
  try {
    return batch(() => readingFor(recorder, method));
  } finally {
    if (clock.peek() === before) for (const args of reads) observer?.read(...args);
  }
}

/** Runs `create`, whose writes set starting values and so do not count as changes. */
export function construct<T>(create: () => T): T {
  const outer = constructing;
  constructing = true;
  try {
    return readingFor(undefined, create);
  } finally {
    constructing = outer;
  }
}

/** For bindings: calls `listener` now, and synchronously after each change to any state. */
export function onStateChange(listener: () => void): () => void {
  return clock.subscribe(() => listener());
}
