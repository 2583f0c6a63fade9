/** The object behind each proxy. */
export const raws = new WeakMap<object, object>();

/** The objects behind instances of `State`. */
export const states = new WeakSet<object>();

export function toRaw<T>(value: T): T {
  return (raws.get(value as object) as T | undefined) ?? value;
}

const CONTAINERS = [null, Object.prototype, Map.prototype, Set.prototype];

/** Other classes have internal slots or private fields that a proxy would cut them off from. */
export function isReactive(raw: unknown): raw is object {
  return (
    typeof raw === 'object' &&
    raw !== null &&
    (states.has(raw) || Array.isArray(raw) || CONTAINERS.includes(Object.getPrototypeOf(raw)))
  );
}

/** The entry for `key`, made on first use. */
export function ensure<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}
