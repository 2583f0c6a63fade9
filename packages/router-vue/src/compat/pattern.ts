import { decode, encodeParam } from './encoding.ts';
import { compatError } from './errors.ts';
import type { PathOptions, RouteParams } from './types.ts';

export interface Param {
  readonly name: string;
  readonly custom: string | undefined;
  readonly optional: boolean;
  readonly repeats: boolean;
}

type Part = string | Param;

/** A path in Vue Router's syntax, compiled. */
export interface Pattern {
  readonly segments: Part[][];
  readonly params: Param[];
  readonly regexp: RegExp;
  /** How specific each part of each segment is. */
  readonly ranks: number[][];
}

const PART = /(\/)|:(\w*)(?:\(((?:\\.|[^\\)])*)(\))?)?([?*+])?|((?:\\.?|[^\\/:])+)/gs;

function refuse(path: string, cause: string): never {
  throw compatError(`Bad route "${path}": ${cause}`);
}

function paramOf(match: RegExpMatchArray, segment: Part[], path: string): Param {
  const [, , name = '', custom, closed, modifier] = match;
  const repeats = modifier === '*' || modifier === '+';
  if (custom !== undefined && !closed) refuse(path, `the expression of ":${name}" lacks its ")"`);
  if (repeats && segment.length > 1)
    refuse(path, `":${name}" repeats, so it needs a whole segment`);
  const optional = modifier === '*' || modifier === '?';
  return { name, custom: custom?.replaceAll('\\)', ')') || undefined, optional, repeats };
}

function split(path: string): Part[][] {
  if (!path) return [[]];
  if (path === '/') return [['']];
  if (path === '*') refuse(path, 'write a catch-all as "/:pathMatch(.*)*"');
  if (path[0] !== '/') refuse(path, 'a top-level path must begin with "/"');
  const segments: Part[][] = [];
  for (const match of path.matchAll(PART)) {
    const { 1: slash, 6: text } = match;
    const segment = segments.at(-1) as Part[];
    if (slash) segments.push([]);
    else segment.push(text?.replace(/\\(.?)/gs, '$1') ?? paramOf(match, segment, path));
  }
  return segments;
}

// Text beats a param. An expression narrows a param; `?`, `+` and above all `.*` widen it.
const TEXT = 800;
const TRAILING_SLASH = 900;

function rankOf(part: Part): number {
  if (typeof part === 'string') return TEXT;
  const expression = part.custom === '.*' ? -400 : part.custom ? 100 : 0;
  return 600 + expression - (part.optional ? 80 : 0) - (part.repeats ? 200 : 0);
}

function sourceOf(part: Part, index: number, segment: Part[]): string {
  const slash = index ? '' : '/';
  if (typeof part === 'string') {
    const escaped = part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    // A URL that has been through the browser or a server has these encoded.
    return slash + escaped.replace(/[^!-~]+/g, (text) => `(?:${text}|${encodeURI(text)})`);
  }
  const one = `(?:${part.custom ?? '[^/]+?'})`;
  // A repeated wildcard matches what a single one does, but backtracks exponentially.
  const group = part.repeats && part.custom !== '.*' ? `(${one}(?:/${one})*)` : `(${one})`;
  if (!part.optional) return slash + group;
  return segment.length > 1 ? `${slash}${group}?` : `(?:/${group})?`;
}

export function compilePattern(path: string, options: PathOptions): Pattern {
  const { strict, sensitive, end = true } = options;
  const segments = split(path);
  let source = segments
    .map((segment) => segment.map(sourceOf).join('') || (strict ? '/' : ''))
    .join('');
  if (!strict) source += '/?';
  if (end) source += '$';
  else if (strict && !source.endsWith('/')) source += '(?:/|$)';

  const ranks = segments.map((segment) =>
    segment.length ? segment.map((part) => rankOf(part) + (sensitive ? 2 : 0)) : [TRAILING_SLASH],
  );
  const last = ranks.at(-1) as number[];
  if (strict && end) last.push((last.pop() as number) + 7);
  const params = segments.flat().filter((part) => typeof part === 'object');
  try {
    return { segments, params, ranks, regexp: new RegExp(`^${source}`, sensitive ? '' : 'i') };
  } catch (cause) {
    throw compatError(`Bad route "${path}": ${(cause as Error).message}`);
  }
}

function compareSegments(a: number[], b: number[]): number {
  const differs = a.findIndex((rank, index) => index < b.length && rank !== b[index]);
  if (differs >= 0) return (b[differs] as number) - (a[differs] as number);
  // More parts say more, unless the shorter segment is all text.
  const shorter = a.length < b.length ? a : b;
  return (b.length - a.length) * (shorter.length === 1 && shorter[0] === TEXT ? -1 : 1);
}

/** Negative if `a` is to be tried before `b`. */
export function comparePatterns({ ranks: a }: Pattern, { ranks: b }: Pattern): number {
  for (const [index, segment] of a.slice(0, b.length).entries()) {
    const order = compareSegments(segment, b[index] as number[]);
    if (order) return order;
  }
  const catchesAll = (ranks: number[][]): boolean => (ranks.at(-1)?.at(-1) as number) < 0;
  if (Math.abs(a.length - b.length) === 1) {
    if (catchesAll(a)) return 1;
    if (catchesAll(b)) return -1;
  }
  return b.length - a.length;
}

export function readParams({ regexp, params }: Pattern, path: string): RouteParams {
  const groups = regexp.exec(path) ?? [];
  return Object.fromEntries(
    params.map(({ name, repeats }, index) => {
      const text = groups[index + 1] ?? '';
      return [name, text && repeats ? text.split('/').map(decode) : decode(text)];
    }),
  );
}

export function fillPattern({ segments }: Pattern, params: RouteParams): string {
  const write = (part: Part): string => {
    if (typeof part === 'string') return part;
    const value = Object.hasOwn(params, part.name) ? params[part.name] : '';
    if (Array.isArray(value) && !part.repeats) {
      throw compatError(`The param "${part.name}" is an array, but has no * or + in its path`);
    }
    const text = [value].flat().map(encodeParam).join('/');
    if (!text && !part.optional) throw compatError(`Missing required param "${part.name}"`);
    return text;
  };
  const path = segments.map((segment) => {
    const text = segment.map(write).join('');
    return !text && segment.length === 1 ? '' : `/${text}`;
  });
  return path.join('').replace(/\/\/$/, '/') || '/';
}
