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

/** Builds a path from a pattern and its params. */
export function fill(tokens: Token[], params: ParamValues): string {
  let path = '';
  for (const token of tokens) {
    if (typeof token === 'string') {
      path += token;
      continue;
    }
    const values = token.pattern ? [params[token.name] ?? []].flat().map(String) : [];
    const wildcard = isWildcard(token);
    const required = !token.modifier || token.modifier === '+';
    if (required && !token.pattern) path += token.prefix;
    else if (required && !wildcard && !values[0])
      throw new TypeError(`Missing param "${token.name}"`);
    for (const value of values) {
      const text = (wildcard ? value.split('/') : [value]).map(encodeURIComponent).join('/');
      // URLs resolve dot segments however they are escaped, which would lead to another route.
      if (/(^|\/)\.\.?(\/|$)/.test(text))
        throw new TypeError(`Param "${token.name}" is a dot segment`);
      if (text) path += token.prefix + text + token.suffix;
    }
  }
  return path || '/';
}
