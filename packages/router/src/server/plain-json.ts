import { isThenable } from '../platform.ts';

/** Beyond this there may be a cycle. */
const DEEPEST = 32;

/** Whether JSON holds it as it is, and there is nothing in it to look at. */
export function isJsonLeaf(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}

/** `JSON.stringify` would call it, in place of reading what has been checked. */
export const hasToJson = (value: object): boolean => !!(value as { toJSON?: unknown }).toJSON;

/** Whether all of it travels as it is. Most data does, and this tells in half the encoder's time. */
export function isPlainJson(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || !value || depth > DEEPEST || hasToJson(value)) return false;
  return Array.isArray(value) ? isPlainList(value, depth + 1) : isPlainRecord(value, depth + 1);
}

function isPlainList(items: unknown[], depth: number): boolean {
  for (const item of items) if (!isJsonLeaf(item) && !isPlainJson(item, depth)) return false;
  // That would read as a tag.
  return items[0] !== '';
}

function isPlainRecord(fields: object, depth: number): boolean {
  if (Object.getPrototypeOf(fields) !== Object.prototype || isThenable(fields)) return false;
  for (const key in fields) {
    const field = (fields as Record<string, unknown>)[key];
    if (!isJsonLeaf(field) && !isPlainJson(field, depth)) return false;
  }
  return true;
}
