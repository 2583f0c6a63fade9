import { type Key, parse, type Token, tokensToRegexp } from 'path-to-regexp';

export type ParamValues = Record<string, string | number | readonly string[] | undefined>;

function attempt(decoder: (text: string) => string, text: string): string {
  try {
    return text.includes('%') ? decoder(text) : text;
  } catch {
    // Visitors send broken escapes; those stay as they came.
    return text;
  }
}

export const decode = (text: string): string => attempt(decodeURIComponent, text);

const decodePath = (path: string): string => decodeURI(path.replaceAll('%25', '%2525'));

/** Decodes all but `%` and the delimiters, so that a param can still be decoded exactly once. */
export const normalize = (path: string): string => attempt(decodePath, path);

export const repeats = (key: Key): boolean => key.modifier === '*' || key.modifier === '+';

export const isWildcard = (token: Token | undefined): boolean =>
  typeof token === 'object' && /^\.[*+]\??$/.test(token.pattern);

export const tokenize = (pattern: string): Token[] => parse(pattern.replace(/\/\*$/, '/(.*)'));

export function toRegExp(tokens: Token[], end: boolean): RegExp {
  // A repeated wildcard matches what a single one does, but backtracks exponentially.
  const flat = tokens.map((token) =>
    typeof token === 'object' && isWildcard(token) && repeats(token)
      ? { ...token, modifier: token.modifier === '*' ? '?' : '' }
      : token,
  );
  return new RegExp(tokensToRegexp(flat, undefined, { end, encode: normalize }).source, 'is');
}

const shapes = new Map<string, RegExp>();

/**
 * For a pattern of whole words and lone params: an expression that takes any word for each word,
 * as the table's index has compared those. Thousands of routes share a few, which stay hot.
 */
export function shapeOf(pattern: string): RegExp | undefined {
  if (!/^(\/(:\w+|[\w.-]+))+$/.test(pattern)) return undefined;
  const source = pattern.replace(/[^/]+/g, (part) => (part[0] === ':' ? '([^/#?]+)' : '[\\w.-]+'));
  if (!shapes.has(source)) shapes.set(source, new RegExp(`^${source}/?$`));
  return shapes.get(source);
}

function encodeParam(key: Key, value: string): string {
  const text = (isWildcard(key) ? value.split('/') : [value]).map(encodeURIComponent).join('/');
  // URLs resolve dot segments however they are escaped, which would lead to another route.
  if (/(^|\/)\.\.?(\/|$)/.test(text)) throw new TypeError(`Param "${key.name}" is a dot segment`);
  return text && key.prefix + text + key.suffix;
}

function fillKey(key: Key, params: ParamValues): string {
  const isRequired = !key.modifier || key.modifier === '+';
  // A group with no pattern is plain text.
  if (!key.pattern) return isRequired ? key.prefix : '';
  const values = [params[key.name] ?? []].flat().map(String);
  if (isRequired && !isWildcard(key) && !values[0]) {
    throw new TypeError(`Missing param "${key.name}"`);
  }
  return values.map((value) => encodeParam(key, value)).join('');
}

/** Builds a path from a pattern and its params. */
export function fill(tokens: Token[], params: ParamValues): string {
  const parts = tokens.map((token) => (typeof token === 'string' ? token : fillKey(token, params)));
  return parts.join('') || '/';
}
