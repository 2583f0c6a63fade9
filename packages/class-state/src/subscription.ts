import { isReactive, toRaw } from './reactive/identity.ts';
import { anyChanged, collect, type Source } from './reactive/tracking.ts';

/** Reads all of a value, so that a change at any depth is noticed. */
function readAll(root: unknown): void {
  const values = new Set([root]);
  for (const value of values) {
    if (!isReactive(toRaw(value))) continue;
    const inner =
      value instanceof Map || value instanceof Set ? [...value] : Object.values(value as object);
    for (const item of inner) values.add(item);
  }
}

/** Calls `listener` in a microtask after the selected value, or anything in it, has changed. */
export function watch<T>(select: () => T, listener: (value: T, previous: T) => void): () => void {
  const sources = new Set<Source>();
  let reached = new Set<Source>();
  let active = true;
  let value: T;

  const read = (): void => {
    sources.clear();
    collect(sources, () => {
      value = select();
      readAll(value);
    });
  };
  // It waits on the fields themselves, so on a server it is freed with its request's state.
  const wait = (): void => {
    reached = new Set(sources);
    for (const source of reached) {
      for (const input of source.inputs ?? []) reached.add(input);
      source.waiting = (source.waiting ?? new Set()).add(wake);
    }
  };
  const stopWaiting = (): void => {
    for (const source of reached) source.waiting?.delete(wake);
  };
  const wake = (): void => {
    stopWaiting();
    queueMicrotask(() => {
      if (!active) return;
      const previous = value;
      const changed = anyChanged(sources);
      try {
        if (changed) read();
      } finally {
        wait();
      }
      if (changed && (isReactive(toRaw(value)) || !Object.is(value, previous)))
        listener(value, previous);
    });
  };

  read();
  wait();
  return () => {
    active = false;
    stopWaiting();
  };
}
