import { escapeText, type Key, parse, type Token } from './syntax.ts';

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

const isRequired = (key: Key): boolean => !key.modifier || key.modifier === '+';

export const isWildcard = (token: Token | undefined): boolean =>
  typeof token === 'object' && /^\.[*+]\??$/.test(token.pattern);

export const tokenize = (pattern: string): Token[] => parse(pattern.replace(/\/\*$/, '/(.*)'));

const literal = (text: string): string => escapeText(normalize(text));

function sourceOf(token: Token): string {
  if (typeof token === 'string') return literal(token);
  const { pattern, modifier } = token;
  const [prefix, suffix] = [literal(token.prefix), literal(token.suffix)];
  if (!pattern) return `(?:${prefix}${suffix})${modifier}`;
  let value = pattern;
  // A repeated wildcard matches what a single one does, but backtracks exponentially.
  if (repeats(token) && !isWildcard(token)) {
    if (!prefix && !suffix) throw new TypeError(`"${token.name}" needs a separator to repeat`);
    value = `(?:${pattern})(?:${suffix}${prefix}(?:${pattern}))*`;
  }
  return `(?:${prefix}(${value})${suffix})${isRequired(token) ? '' : '?'}`;
}

/** Without `end`, it matches whatever lies at or below the path. */
export function toRegExp(tokens: Token[], end: boolean): RegExp {
  return new RegExp(`^${tokens.map(sourceOf).join('')}${end ? '[/#?]?$' : '(?=[/#?]|$)'}`, 'is');
}

function encodeParam(key: Key, value: string): string {
  const text = (isWildcard(key) ? value.split('/') : [value]).map(encodeURIComponent).join('/');
  // URLs resolve dot segments however they are escaped, which would lead to another route.
  if (/(^|\/)\.\.?(\/|$)/.test(text)) throw new TypeError(`Param "${key.name}" is a dot segment`);
  return text && key.prefix + text + key.suffix;
}

function fillKey(key: Key, params: ParamValues): string {
  // A group with no pattern is plain text.
  if (!key.pattern) return isRequired(key) ? key.prefix : '';
  const values = [params[key.name] ?? []].flat().map(String);
  if (isRequired(key) && !isWildcard(key) && !values[0]) {
    throw new TypeError(`Missing param "${key.name}"`);
  }
  return values.map((value) => encodeParam(key, value)).join('');
}

/** Puts the params that a route has matched into a path that names them. All else stays as it is. */
export function fillMatched(path: string, keys: Key[], params: ParamValues): string {
  const param = /(\/?):(\w+)(\(.*?\))?([*+]|\?(?![^/]))?/g;
  return path.replace(param, (text, prefix, name) => {
    const key = keys.find((each) => each.name === name);
    return key ? fillKey({ ...key, prefix, suffix: '' }, params) : text;
  });
}

/** Builds a path from a pattern and its params. */
export function fill(tokens: Token[], params: ParamValues): string {
  const parts = tokens.map((token) => (typeof token === 'string' ? token : fillKey(token, params)));
  return parts.join('') || '/';
}
