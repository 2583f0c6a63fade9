import type { Encoded } from '../data/payload.ts';
import { ignore, isThenable } from '../platform.ts';

const describe = (value: unknown): string =>
  typeof value === 'object'
    ? `a ${value?.constructor?.name ?? 'class instance'}`
    : `a ${typeof value}`;

const step = (key: string | number): string =>
  typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

type Defer = (promise: PromiseLike<unknown>) => string;

function encodeNumber(value: number): Encoded {
  if (Object.is(value, -0)) return ['Number', '-0'];
  return Number.isFinite(value) ? value : ['Number', `${value}`];
}

/** Walks one value, keeping the way there for what it has to refuse. */
class Encoder {
  readonly #name: string;
  readonly #defer: Defer | undefined;
  readonly #path: (string | number)[] = [];
  readonly #parents: object[] = [];

  constructor(name: string, defer: Defer | undefined) {
    this.#name = name;
    this.#defer = defer;
  }

  value(value: unknown): Encoded {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        return encodeNumber(value);
      case 'bigint':
        return ['BigInt', `${value}`];
      case 'undefined':
        return ['undefined'];
      case 'object':
        return value && this.#parent(value);
      default:
        return this.#refuse(describe(value), 'Leave it out.');
    }
  }

  #parent(value: object): Encoded {
    if (this.#parents.includes(value)) {
      this.#refuse('a reference to its own parent', 'Break the cycle.');
    }
    this.#parents.push(value);
    const encoded = this.#object(value);
    this.#parents.pop();
    return encoded;
  }

  #object(value: object): Encoded {
    if (Array.isArray(value)) return this.#list(value);
    if (isThenable(value)) return this.#promise(value);
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) return this.#record(value);
    if (value instanceof Date) return ['Date', encodeNumber(value.getTime())];
    if (value instanceof Map) return ['Map', this.#list(value)];
    if (value instanceof Set) return ['Set', this.#list(value)];
    if (value instanceof RegExp) return ['RegExp', value.source, value.flags];
    if (value instanceof URL) return ['URL', value.href];
    return this.#refuse(
      describe(value),
      'Return a plain object with the fields that the page needs.',
    );
  }

  #list(items: Iterable<unknown>): Encoded {
    const list: Encoded[] = ['Array'];
    for (const item of items) list.push(this.#child(item, list.length - 1));
    return list;
  }

  #record(value: object): Encoded {
    // Without a prototype, `__proto__` is a key like any other.
    const copy: Record<string, Encoded> = Object.hasOwn(value, '__proto__')
      ? Object.create(null)
      : {};
    for (const key of Object.keys(value)) copy[key] = this.#child((value as typeof copy)[key], key);
    return copy;
  }

  #promise(promise: PromiseLike<unknown>): Encoded {
    const isTopLevel = this.#path.length === 1 && this.#parents[0]?.constructor === Object;
    if (this.#defer && isTopLevel) return ['Promise', this.#defer(promise)];
    promise.then(ignore, ignore);
    return this.#refuse('a nested promise', 'Await it, or make it a top-level property.');
  }

  #child(value: unknown, key: string | number): Encoded {
    this.#path.push(key);
    const encoded = this.value(value);
    this.#path.pop();
    return encoded;
  }

  #refuse(what: string, remedy: string): never {
    const where = `data${this.#path.map(step).join('')}`;
    throw new TypeError(
      `${this.#name} cannot be sent to the browser: ${where} is ${what}. ${remedy}`,
    );
  }
}

/**
 * Turns data into JSON that the browser revives with a few lines of code. `name` says whose data
 * it is; `defer` names a promise, which only a top-level property may hold.
 */
export function encode(data: unknown, name: string, defer?: Defer): Encoded {
  return new Encoder(name, defer).value(data);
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
