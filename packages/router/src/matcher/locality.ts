// Keeps look-ups in a table of thousands of routes within the processor's cache, for servers.
import type { Key } from './syntax.ts';

const keyLists = new Map<string, Key[]>();

/** V8 stores under a name that it got from an object many times faster than under a piece of a path. */
function withPropertyName(key: Key): Key {
  const [name = ''] = Object.keys({ [key.name]: true });
  return { ...key, name };
}

/** Routes with the same params share one list. */
export function sharedKeys(keys: Key[]): Key[] {
  const id = JSON.stringify(keys);
  if (!keyLists.has(id)) keyLists.set(id, keys.map(withPropertyName));
  return keyLists.get(id) as Key[];
}

const shapes = new Map<string, RegExp>();

/**
 * For a pattern of whole words and lone params: an expression that takes any word for each word,
 * as the tree has compared those. Thousands of routes share a few, which stay hot.
 */
export function shapeOf(pattern: string): RegExp | undefined {
  if (!/^(\/(:\w+|[\w.-]+))+$/.test(pattern)) return undefined;
  const source = pattern.replace(/[^/]+/g, (part) => (part[0] === ':' ? '([^/#?]+)' : '[\\w.-]+'));
  if (!shapes.has(source)) shapes.set(source, new RegExp(`^${source}/?$`));
  return shapes.get(source);
}
