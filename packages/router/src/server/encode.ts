import { ignore, isThenable } from '../core.ts';
import type { Encoded } from '../data/payload.ts';

const describe = (value: unknown): string =>
  typeof value === 'object'
    ? `a ${value?.constructor?.name ?? 'class instance'}`
    : `a ${typeof value}`;

const step = (key: string | number): string =>
  typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

/**
 * Turns loader data into JSON that the browser revives with a few lines of code. `name` says
 * whose data it is; `defer` names a promise, which only a top-level property may hold.
 */
export function encode(
  data: unknown,
  name: string,
  defer?: (promise: PromiseLike<unknown>) => string,
): Encoded {
  const path: (string | number)[] = [];
  const parents: unknown[] = [];
  const refuse = (what: string, remedy: string): never => {
    throw new TypeError(
      `${name} cannot be sent to the browser: data${path.map(step).join('')} is ${what}. ${remedy}`,
    );
  };
  const child = (value: unknown, key: string | number): Encoded => {
    path.push(key);
    const encoded = visit(value);
    path.pop();
    return encoded;
  };
  const list = (items: Iterable<unknown>): Encoded[] => ['Array', ...Array.from(items, child)];

  const visitObject = (value: object): Encoded => {
    if (Array.isArray(value)) return list(value);
    if (isThenable(value)) {
      if (defer && path.length === 1 && data?.constructor === Object)
        return ['Promise', defer(value)];
      value.then(ignore, ignore);
      return refuse('a nested promise', 'Await it, or make it a top-level property.');
    }
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      // Without a prototype, `__proto__` is a key like any other.
      const copy: Record<string, Encoded> = Object.hasOwn(value, '__proto__')
        ? Object.create(null)
        : {};
      for (const key of Object.keys(value)) copy[key] = child((value as typeof copy)[key], key);
      return copy;
    }
    if (value instanceof Date) return ['Date', visit(value.getTime())];
    if (value instanceof Map) return ['Map', list(value)];
    if (value instanceof Set) return ['Set', list(value)];
    if (value instanceof RegExp) return ['RegExp', value.source, value.flags];
    if (value instanceof URL) return ['URL', value.href];
    return refuse(describe(value), 'Return a plain object with the fields that the page needs.');
  };

  const visit = (value: unknown): Encoded => {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return ['Number', '-0'];
        return Number.isFinite(value) ? value : ['Number', `${value}`];
      case 'bigint':
        return ['BigInt', `${value}`];
      case 'undefined':
        return ['undefined'];
      case 'object': {
        if (!value) return null;
        if (parents.includes(value)) refuse('a reference to its own parent', 'Break the cycle.');
        parents.push(value);
        const encoded = visitObject(value);
        parents.pop();
        return encoded;
      }
      default:
        return refuse(describe(value), 'Leave it out.');
    }
  };
  return visit(data);
}

/** The last character of each match is escaped. */
const UNSAFE = /[<\u2028\u2029]|\[\[\[_/g;

const escapeLast = (text: string): string =>
  `${text.slice(0, -1)}\\u${text
    .charCodeAt(text.length - 1)
    .toString(16)
    .padStart(4, '0')}`;

/** JSON that is safe in a script element, and that no base placeholder is replaced in. */
export function scriptJson(value: unknown): string {
  const json = JSON.stringify(value);
  // Looking first is faster than a `replace` that finds nothing.
  return json.search(UNSAFE) < 0 ? json : json.replace(UNSAFE, escapeLast);
}
