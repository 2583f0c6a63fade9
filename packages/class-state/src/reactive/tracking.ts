import { scope } from '#scope';
import { announce, batch } from './changes.ts';
import { ensure } from './identity.ts';

/** How a binding learns what a component reads. */
export interface StateObserver {
  /** `changed` tells whether the value read is outdated. Reads of one value give the same one. */
  read(changed: () => boolean): void;
  /** While true, reads give the values that the server rendered. */
  hydrating?(): boolean;
}

/** Stands for one value of a field or a getter, and tells whether that value is outdated. */
export interface Source {
  (): boolean;
  /** Of a field: who to wake when it is written. */
  waiting?: Set<() => void>;
  /** Of a getter: what its value was worked out from. */
  inputs?: Set<Source>;
}

/** Stands for the set of an object's keys. */
export const KEYS = Symbol();

const fields = new WeakMap<object, Map<unknown, Source>>();

/** Counts writes, so that a getter can tell at a glance that nothing has happened. */
export let clock = 0;
let changes = 0;
let constructing = false;

/**
 * Methods and getters run on the instance itself, never on an observer's view of it, so that their
 * private fields work. This is who they are reading for.
 */
export let ambient: StateObserver | undefined;

export function readingFor<T>(observer: StateObserver | undefined, run: () => T): T {
  const outer = ambient;
  ambient = observer;
  try {
    return run();
  } finally {
    ambient = outer;
  }
}

/** Runs `run`, and adds what it reads to `sources`. */
export function collect<T>(sources: Set<Source>, run: () => T, like?: StateObserver): T {
  const read = (source: Source): unknown => sources.add(source);
  return batch(() => readingFor({ read, hydrating: () => !!like?.hydrating?.() }, run));
}

export function anyChanged(sources: Set<Source>): boolean {
  return [...sources].some((changed) => changed());
}

/** Records a read of `key`, and returns the object to take the value from. */
export function read<T extends object>(raw: T, key: unknown, observer = ambient): T {
  if (!observer) return raw;
  const sources = ensure(fields, raw, () => new Map());
  // A write removes the source and its readers take a new one, so deleted keys leave nothing behind.
  const source: Source = ensure(sources, key, () => () => sources.get(key) !== source);
  observer.read(source);

  const rendered = observer.hydrating?.() && scope.asRendered(raw);
  if (!rendered) return raw;
  const isField = typeof key === 'string' && !('size' in raw);
  observer.read(() => !isField || rendered[key as keyof T] !== raw[key as keyof T]);
  return rendered;
}

/** Applies a change, and tells the readers of `keys` (of every key, if there is no list). */
export function write<T>(raw: object, keys: unknown[] | undefined, apply: () => T): T {
  if (!constructing) scope.beforeWrite(raw);
  const result = apply();
  const sources = fields.get(raw);
  for (const key of keys ?? sources?.keys() ?? []) {
    for (const wake of sources?.get(key)?.waiting ?? []) wake();
    sources?.delete(key);
  }
  clock++;
  if (!constructing) {
    changes++;
    announce();
  }
  return result;
}

/** Runs a method as one change. One that writes is an action: its caller is not a reader. */
export function call<T>(method: () => T, observer = ambient): T {
  if (!observer) return batch(method);
  const sources = new Set<Source>();
  const before = changes;
  try {
    return collect(sources, method, observer);
  } finally {
    if (changes === before) for (const source of sources) observer.read(source);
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
