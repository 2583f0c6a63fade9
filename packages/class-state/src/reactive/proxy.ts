import { type Collection, collectionTraps } from './collections.ts';
import { ensure, isReactive, raws, toRaw } from './identity.ts';
import type { Lens } from './lens.ts';
import { objectTraps } from './objects.ts';
import type { StateObserver } from './tracking.ts';

function createLens(observer?: StateObserver): Lens {
  const proxies = new WeakMap<object, object>();
  const lens: Lens = {
    observer,
    wrap<T>(value: T): T {
      const raw = toRaw(value);
      // A proxy may not stand in for the fields of a frozen object, and it cannot change anyway.
      if (!isReactive(raw) || Object.isFrozen(raw)) return value;
      return ensure(proxies, raw, () => {
        const traps =
          raw instanceof Map || raw instanceof Set
            ? collectionTraps(raw as object as Collection, lens)
            : objectTraps(lens, live);
        const proxy = new Proxy<object>(raw, traps);
        raws.set(proxy, raw);
        return proxy;
      }) as T;
    },
  };
  return lens;
}

/** The instances themselves, and what is reached through them. */
export const live: Lens = createLens();

/** For bindings: a view of `state` that reports each read, at any depth, and passes writes on. */
export function observeState<T extends object>(state: T, observer: StateObserver): T {
  return createLens(observer).wrap(state);
}
