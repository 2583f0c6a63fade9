import { readGetter } from './getters.ts';
import { ensure, raws, states, toRaw } from './identity.ts';
import { type Lens, VUE_SKIP } from './lens.ts';
import { call, KEYS, read, write } from './tracking.ts';

type Fields = Record<PropertyKey, unknown>;

// Those that write many times, and those that compare items by identity.
const ARRAY_METHODS =
  /^(push|pop|(un)?shift|splice|sort|reverse|fill|copyWithin|includes|(lastI|i)ndexOf)$/;

function describe(object: object | null, key: PropertyKey): PropertyDescriptor | null {
  return (
    object &&
    (Object.getOwnPropertyDescriptor(object, key) ?? describe(Object.getPrototypeOf(object), key))
  );
}

function assign(raw: Fields, key: PropertyKey, value: unknown, apply: () => boolean): boolean {
  if (!Object.hasOwn(raw, key))
    return write(raw, [key, KEYS, Array.isArray(raw) && 'length'], apply);
  if (Object.is(toRaw(raw[key]), toRaw(value))) return apply();
  // Shortening an array removes items without a write to any of them.
  return write(raw, key === 'length' && Array.isArray(raw) ? undefined : [key], apply);
}

/** The traps for one instance, plain object or array. */
export function objectTraps({ observer, wrap }: Lens, live: Lens): ProxyHandler<Fields> {
  const methods = new Map<unknown, unknown>();
  return {
    get(raw, key, proxy) {
      if (key === VUE_SKIP) return true;
      const isState = states.has(raw);
      const getter = isState && describe(raw, key)?.get;
      if (getter && key !== '__proto__') return wrap(readGetter(live.wrap(raw), getter, observer));

      const value = Reflect.get(read(raw, key, observer), key, proxy);
      if (typeof value !== 'function' || key === 'constructor' || Object.hasOwn(raw, key)) {
        return wrap(value);
      }
      if (isState) {
        const toLive = (arg: unknown): unknown => (raws.has(arg as object) ? live.wrap(arg) : arg);
        return ensure(methods, value, () => (...args: unknown[]) => {
          const result = call(() => value.apply(live.wrap(raw), args.map(toLive)), observer);
          return observer ? wrap(result) : result;
        });
      }
      if (!ARRAY_METHODS.test(key.toString())) return value;
      return (...args: unknown[]) =>
        wrap(call(() => value.apply(live.wrap(raw), args.map(live.wrap)), observer));
    },
    set: (raw, key, value) =>
      states.has(raw) && describe(raw, key)?.set
        ? call(() => Reflect.set(raw, key, value, live.wrap(raw)))
        : assign(raw, key, value, () => Reflect.set(raw, key, toRaw(value))),
    defineProperty: (raw, key, field) =>
      assign(raw, key, field.value, () => Reflect.defineProperty(raw, key, field)),
    deleteProperty: (raw, key) =>
      !Object.hasOwn(raw, key) || write(raw, [key, KEYS], () => Reflect.deleteProperty(raw, key)),
    has: (raw, key) => key in read(raw, key, observer),
    ownKeys: (raw) => Reflect.ownKeys(read(raw, KEYS, observer)),
    getOwnPropertyDescriptor: (raw, key) =>
      Reflect.getOwnPropertyDescriptor(read(raw, KEYS, observer), key),
  };
}
