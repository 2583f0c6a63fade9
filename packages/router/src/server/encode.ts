import type { Encoded } from '../data/payload.ts';
import { ignore, isThenable } from '../platform.ts';
import { hasToJson, isJsonLeaf, isPlainJson } from './plain-json.ts';
import { Written } from './script-json.ts';

const describe = (value: unknown): string =>
  typeof value === 'object'
    ? `a ${value?.constructor?.name ?? 'class instance'}`
    : `a ${typeof value}`;

const step = (key: string | number): string =>
  typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

type Defer = (promise: PromiseLike<unknown>) => string;
type Fields = Record<string, unknown>;

const tagged = (kind: string, ...items: Encoded[]): Encoded => ['', kind, ...items];

/**
 * Walks one value, keeping the way there for what it has to refuse. Most data is JSON already, so
 * it copies only what holds something that is not.
 */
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
    if (isJsonLeaf(value)) return value;
    switch (typeof value) {
      case 'object':
        return this.#parent(value as object);
      case 'number':
        return tagged('Number', Object.is(value, -0) ? '-0' : `${value}`);
      case 'bigint':
        return tagged('BigInt', `${value}`);
      case 'undefined':
        return tagged('undefined');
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
    if (prototype === Object.prototype || prototype === null) return this.#record(value as Fields);
    if (value instanceof Date) return tagged('Date', this.value(value.getTime()));
    if (value instanceof Map) return tagged('Map', this.#list([...value]));
    if (value instanceof Set) return tagged('Set', this.#list([...value]));
    if (value instanceof RegExp) return tagged('RegExp', value.source, value.flags);
    if (value instanceof URL) return tagged('URL', value.href);
    return this.#refuse(
      describe(value),
      'Return a plain object with the fields that the page needs.',
    );
  }

  #list(items: unknown[]): Encoded {
    let list = hasToJson(items) ? [...items] : items;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const encoded = isJsonLeaf(item) ? item : this.#child(item, index);
      if (encoded === item) continue;
      if (list === items) list = [...items];
      list[index] = encoded;
    }
    return list[0] === '' ? ['', 'Array', ...list] : list;
  }

  #record(fields: Fields): Encoded {
    // A spread keeps `__proto__` as a key like any other.
    let record = hasToJson(fields) ? { ...fields } : fields;
    for (const key in fields) {
      const field = fields[key];
      if (isJsonLeaf(field) || !Object.hasOwn(fields, key)) continue;
      const encoded = this.#child(field, key);
      if (encoded === field) continue;
      if (record === fields) record = { ...fields };
      record[key] = encoded;
    }
    return record;
  }

  #promise(promise: PromiseLike<unknown>): Encoded {
    const isTopLevel = this.#path.length === 1 && this.#parents[0]?.constructor === Object;
    if (this.#defer && isTopLevel) return tagged('Promise', this.#defer(promise));
    promise.then(ignore, ignore);
    return this.#refuse('a nested promise', 'Await it, or make it a top-level property.');
  }

  #child(value: unknown, key: string | number): Encoded {
    // Only at the top, or a date deep down would be looked for at every level above it.
    if (this.#path.length === 0 && isPlainJson(value)) return value as Encoded;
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
export function encode(data: unknown, name: string, defer?: Defer): Written {
  return new Written(new Encoder(name, defer).value(data));
}
