import { EsmxError } from '@esmx/import';
import serializeJavascript, { type SerializeJSOptions } from 'serialize-javascript';
import { diagnose } from '../report/diagnostics.ts';

/** A JavaScript expression for `input` that is safe inside a script element. */
export function serialize(
  input: unknown,
  options: SerializeJSOptions | undefined,
  placeholders: readonly string[],
): string {
  // In a literal, a plain "__proto__" key would set the prototype; a computed one is a property.
  const code = serializeJavascript(input, options).replace(
    /([{,]\s*)"__proto__":/g,
    '$1["__proto__"]:',
  );
  // Spelled with an escape, a placeholder is not replaced in the page, and arrives as it was.
  return placeholders.reduce((text, each) => text.replaceAll(each, escapeFirst), code);
}

function escapeFirst(text: string): string {
  return `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}${text.slice(1)}`;
}

const CARRIED: unknown[] = [undefined, Object, Array, Map, Set, RegExp];

/** Throws, naming the path, at the first value that would not arrive as data. */
export function assertSerializable(value: unknown, path: string, above: unknown[] = []): void {
  const refuse = (what: string): never => {
    throw new EsmxError(diagnose.notSerializable(path, what));
  };
  if (typeof value === 'function' || typeof value === 'symbol') refuse(`a ${typeof value}`);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return;
  if (above.includes(value)) refuse('a circular reference');
  // Any other instance would arrive as a plain object, without its methods.
  const kind = (Object.getPrototypeOf(value) as object | null)?.constructor;
  if (!CARRIED.includes(kind)) refuse(`an instance of ${kind?.name}`);

  above.push(value);
  assertMembers(value, path, above);
  above.pop();
}

function assertMembers(value: object, path: string, above: unknown[]): void {
  if (value instanceof Map) {
    for (const [key, member] of value) {
      assertSerializable(key, `a key of ${path}`, above);
      assertSerializable(member, `${path}.get(${String(key)})`, above);
    }
  } else if (value instanceof Set || Array.isArray(value)) {
    let index = 0;
    for (const member of value) assertSerializable(member, `${path}[${index++}]`, above);
  } else {
    for (const [key, member] of Object.entries(value)) {
      assertSerializable(member, `${path}.${key}`, above);
    }
  }
}
