import type { LocationQuery, LocationQueryRaw } from './types.ts';

/** `encodeURI`, but for the characters in `keep`, which stay, and those in `also`, which do not. */
const encoder =
  (keep: string, also: string) =>
  (value: unknown): string =>
    Array.from(`${value}`, (char) => {
      if (keep.includes(char)) return char;
      return also.includes(char) ? encodeURIComponent(char) : encodeURI(char);
    }).join('');

export const encodeParam = encoder('|[]', '#?/');
export const encodeHash = encoder('|[]{}^', '');
const encodeValue = encoder('|[]{}^` ', '#&+');

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // Visitors send broken escapes; those stay as they came.
    return text;
  }
}

/** Reads a query string. A key without `=` is null, and a repeated key is an array. */
export function parseQuery(search: string): LocationQuery {
  const text = search.replace(/^\?/, '').replaceAll('+', ' ');
  const lists = new Map<string, (string | null)[]>();
  for (const pair of text ? text.split('&') : []) {
    const [name = '', ...rest] = pair.split('=');
    const key = decode(name);
    const list = lists.get(key) ?? [];
    list.push(rest.length ? decode(rest.join('=')) : null);
    lists.set(key, list);
  }
  return Object.fromEntries(
    Array.from(lists, ([key, list]) => [key, list.length > 1 ? list : (list[0] ?? null)]),
  );
}

/** Writes a query string, without the `?`. */
export function stringifyQuery(query: LocationQueryRaw = {}): string {
  return Object.entries(query)
    .flatMap(([name, values]) => {
      const key = encodeValue(name).replaceAll('=', '%3D');
      return [values]
        .flat()
        .filter((value) => value !== undefined)
        .map((value) => (value === null ? key : `${key}=${encodeValue(value)}`));
    })
    .join('&')
    .replaceAll(' ', '+');
}

/** Turns the values of a query or of params into text, and leaves out the undefined. */
export function mapValues<Result>(
  values: LocationQueryRaw | undefined,
  convert: (value: string | number | null | undefined) => Result,
): Record<string, Result | Result[]> {
  return Object.fromEntries(
    Object.entries(values ?? {})
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [
        key,
        Array.isArray(value) ? value.map(convert) : convert(value as string),
      ]),
  );
}
