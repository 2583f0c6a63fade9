import { effect } from '@preact/signals-core';
import { isReactive, toRaw } from './reactive/identity.ts';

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
  let value: T;
  let stop: (() => void) | undefined;

  // The effect reads once and then only waits: a burst of writes costs one more read, not one each.
  const arm = (): void => {
    let armed = false;
    let failure: [unknown] | undefined;
    stop = effect(() => {
      if (armed) return queueMicrotask(deliver);
      armed = true;
      try {
        value = select();
        readAll(value);
      } catch (error) {
        // Thrown from here, it would end the subscription.
        failure = [error];
      }
    });
    if (failure) throw failure[0];
  };
  const deliver = (): void => {
    if (!stop) return;
    const previous = value;
    stop();
    arm();
    if (isReactive(toRaw(value)) || !Object.is(value, previous)) listener(value, previous);
  };
  const unsubscribe = (): void => {
    stop?.();
    stop = undefined;
  };

  try {
    arm();
  } catch (error) {
    unsubscribe();
    throw error;
  }
  return unsubscribe;
}
