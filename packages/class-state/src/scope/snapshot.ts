import { isReactive, states, toRaw } from '../reactive/identity.ts';

const CARRIED_WHOLE: unknown[] = [Date, RegExp, URL];

/** What a value is, if the browser could not make it again from data. */
function obstacle(raw: unknown): string | undefined {
  if (typeof raw === 'function' || typeof raw === 'symbol') return `a ${typeof raw}`;
  if (typeof raw !== 'object' || raw === null) return undefined;
  const isData = (isReactive(raw) && !states.has(raw)) || CARRIED_WHOLE.includes(raw.constructor);
  return isData ? undefined : `an instance of ${raw.constructor?.name || 'a class'}`;
}

/** Copies an instance's fields without their proxies, and shows `visit` each object on the way. */
export function snapshot(key: string, state: object, visit: (raw: object) => void): object {
  const above = new Set<unknown>();

  function copy(value: unknown, path: string): unknown {
    const raw = toRaw(value);
    const what = above.has(raw) ? 'a circular reference' : obstacle(raw);
    if (what === undefined) return isReactive(raw) ? copyContents(raw, path) : raw;
    throw new TypeError(
      `The state "${key}" cannot be sent to the browser: ${path} is ${what}. Fields hold ` +
        'primitives, plain objects, arrays, Maps, Sets, Dates, RegExps and URLs. Write a function ' +
        'as a method, reach other state with getState(), and keep the rest in a #private field.',
    );
  }

  function copyContents(raw: object, path: string): object {
    visit(raw);
    above.add(raw);
    try {
      if (raw instanceof Map) {
        return new Map(
          Array.from(raw, ([name, item]) => [
            copy(name, `a key of ${path}`),
            copy(item, `${path}.get(${typeof name === 'object' ? '…' : String(name)})`),
          ]),
        );
      }
      if (raw instanceof Set || Array.isArray(raw)) {
        const items = Array.from(raw, (item, index) => copy(item, `${path}[${index}]`));
        return raw instanceof Set ? new Set(items) : items;
      }
      return Object.fromEntries(
        Object.entries(raw).map(([name, field]) => [name, copy(field, `${path}.${name}`)]),
      );
    } finally {
      above.delete(raw);
    }
  }

  return copyContents(toRaw(state), 'this');
}
