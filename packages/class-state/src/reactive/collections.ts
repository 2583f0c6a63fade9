import { raws, toRaw } from './identity.ts';
import { type Lens, VUE_SKIP } from './lens.ts';
import { KEYS, read, write } from './tracking.ts';

/** A Set is handled as a Map that has `add` in place of `get` and `set`. */
export type Collection = Map<unknown, unknown> & { add(value: unknown): unknown };

const CONTENTS = Symbol();

function put(raw: Collection, key: unknown, value: unknown): unknown {
  return raw instanceof Set ? raw.add(key) : raw.set(key, value);
}

/** The traps for one Map or Set. */
export function collectionTraps(raw: Collection, { observer, wrap }: Lens): ProxyHandler<object> {
  // Keys are looked up by their raw object, but `new Set(this.items)` is full of proxies.
  const entries = [...raw.entries()];
  if (entries.some(([key]) => raws.has(key as object))) {
    raw.clear();
    for (const [key, value] of entries) put(raw, toRaw(key), value);
  }

  const set = (key: unknown, value?: unknown): unknown => {
    const added = !raw.has(key);
    if (added || !Object.is(toRaw(raw.get?.(key)), toRaw(value))) {
      write(raw, added ? [key, CONTENTS, KEYS] : [key, CONTENTS], () =>
        put(raw, key, toRaw(value)),
      );
    }
    return raw;
  };
  const get = (key: unknown): unknown => read(raw, key, observer).get(key);
  const getOrInsertComputed = (key: unknown, create: (key: unknown) => unknown): unknown => {
    if (!raw.has(key)) set(key, create(wrap(key)));
    return get(key);
  };
  const keyed: Record<PropertyKey, (key: unknown, value: never) => unknown> = {
    get,
    set,
    add: (key) => set(key),
    has: (key) => read(raw, key, observer).has(key),
    delete: (key) => raw.has(key) && write(raw, [key, CONTENTS, KEYS], () => raw.delete(key)),
    clear: () => (raw.size ? write(raw, undefined, () => raw.clear()) : undefined),
    getOrInsert: (key, value) => getOrInsertComputed(key, () => value),
    getOrInsertComputed,
  };

  return {
    get(_, name) {
      if (name === VUE_SKIP) return true;
      if (name === 'size') return read(raw, KEYS, observer).size;
      const member = Reflect.get(raw, name);
      if (typeof member !== 'function' || name in Object.prototype) return member;
      return (...args: never[]) => {
        if (keyed[name]) return wrap(keyed[name](toRaw(args[0]), args[1] as never));
        // The rest only read: iteration, and set algebra. They run on a copy that holds proxies.
        const copy = new (raw.constructor as new () => Collection)();
        read(raw, CONTENTS, observer).forEach((value, key) => {
          put(copy, wrap(key), wrap(value));
        });
        return member.apply(copy, args);
      };
    },
  };
}
