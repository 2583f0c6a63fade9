import { decode, encodeHash, mapValues, parseQuery, stringifyQuery } from './encoding.ts';
import { compatError } from './errors.ts';
import { chainOf, type Entry, type Matcher, originalOf } from './matcher.ts';
import { fillPattern, readParams } from './pattern.ts';
import type {
  RouteLocationNormalized,
  RouteLocationOptions,
  RouteLocationRaw,
  RouteParams,
  RouterOptions,
} from './types.ts';

/** Where a router is before its first navigation. */
export const START_LOCATION: RouteLocationNormalized = {
  path: '/',
  name: undefined,
  params: {},
  query: {},
  hash: '',
  fullPath: '/',
  matched: [],
  meta: {},
  redirectedFrom: undefined,
};

function absolute(path: string, from: string): string {
  if (!path || path[0] === '/') return path || from;
  const folders = from.split('/').slice(1, -1);
  const rest = path.split('/');
  if (/^\.\.?$/.test(rest.at(-1) as string)) rest.push('');
  while (rest[0] === '.' || rest[0] === '..') if (rest.shift() === '..') folders.pop();
  return `/${[...folders, ...rest].join('/')}`;
}

function splitURL(url: string): [path: string, search: string, hash: string] {
  const [, path = '', search = '', hash = ''] = /^([^?#]*)([^#]*)(.*)$/s.exec(url) ?? [];
  return [path, search, hash];
}

/** The object form of a location. */
function asObject(to: RouteLocationRaw, options: RouterOptions): RouteLocationOptions {
  if (typeof to !== 'string') return to;
  const [path, search, hash] = splitURL(to);
  const query = search ? (options.parseQuery ?? parseQuery)(search.slice(1)) : {};
  return { path, query, hash: decode(hash) };
}

function locate(
  matcher: Matcher,
  { name, path, params: raw }: RouteLocationOptions,
  from: RouteLocationNormalized,
): [entry: Entry | undefined, path: string, params: RouteParams] {
  if (!name && path != null) {
    const whole = absolute(splitURL(path)[0], from.path);
    const entry = matcher.match(whole);
    return [entry, whole, entry ? readParams(entry.pattern, whole) : {}];
  }
  const key = name || from.name;
  const entry = key ? matcher.named(key) : matcher.match(from.path);
  if (!entry) throw compatError(`No match for the route "${String(key ?? from.path)}"`);
  const present = Object.entries(raw ?? {}).filter(([, value]) => value != null);
  const given = mapValues(Object.fromEntries(present), (value) => `${value ?? ''}`);
  let params = { ...from.params, ...given };
  for (const { name: own, optional } of entry.pattern.params) {
    if (optional && raw && Object.hasOwn(raw, own) && raw[own] == null) delete params[own];
  }
  if (name) {
    // A name keeps only its own params, and takes over no optional one but its parent's.
    const above = entry.parent?.pattern.params.filter((param) => param.optional) ?? [];
    const { params: own } = entry.pattern;
    const kept = [...own, ...above].filter(
      (param) => !param.optional || above.includes(param) || Object.hasOwn(given, param.name),
    );
    params = Object.fromEntries(
      Object.entries(params).filter(([key]) => kept.some((param) => param.name === key)),
    );
  }
  return [entry, fillPattern(entry.pattern, params), params];
}

export function resolveLocation(
  matcher: Matcher,
  options: RouterOptions,
  to: RouteLocationRaw,
  from: RouteLocationNormalized,
): RouteLocationNormalized {
  if (to == null) throw compatError(`A location must be a string or an object, not ${to}`);
  const location = asObject(to, options);
  const [entry, path, params] = locate(matcher, location, from);
  const { query = {}, hash = '' } = location;
  let rest: string;
  if (typeof to === 'string') rest = splitURL(to).slice(1).join('');
  else {
    const search = location.query && (options.stringifyQuery ?? stringifyQuery)(query);
    rest = (search ? `?${search}` : '') + encodeHash(hash);
  }
  const matched = chainOf(entry).map((link) => link.record);
  const asGiven = typeof to === 'string' || options.stringifyQuery;
  return {
    fullPath: path + rest,
    path,
    name: entry?.record.name,
    params,
    query: asGiven
      ? (query as RouteLocationNormalized['query'])
      : mapValues(query, (value) => (value == null ? null : `${value}`)),
    hash,
    matched,
    meta: Object.assign({}, ...matched.map((record) => record.meta)),
    redirectedFrom: undefined,
  };
}

/** Where a route's `redirect` leads. The query, hash and params go along unless it has its own. */
export function redirectOf(
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
  options: RouterOptions,
): RouteLocationOptions | undefined {
  const redirect = to.matched.at(-1)?.redirect;
  if (!redirect) return undefined;
  let target = typeof redirect === 'function' ? redirect(to, from) : redirect;
  if (typeof target === 'string') {
    target = /[?#]/.test(target) ? asObject(target, options) : { path: target };
  }
  if (target?.path == null && !target?.name) {
    throw compatError(`The redirect of "${to.path}" needs a path or a name`);
  }
  return { query: to.query, hash: to.hash, params: target.name ? to.params : {}, ...target };
}

export const sameValue = (a: unknown, b: unknown): boolean =>
  JSON.stringify([a].flat()) === JSON.stringify([b].flat());

export const sameParams = (a: RouteParams, b: RouteParams): boolean =>
  Object.keys(a).length === Object.keys(b).length &&
  Object.keys(a).every((key) => sameValue(a[key], b[key]));

export function sameLocation(
  a: RouteLocationNormalized,
  b: RouteLocationNormalized,
  { stringifyQuery: stringify = stringifyQuery }: RouterOptions,
): boolean {
  return (
    a.matched.length > 0 &&
    originalOf(a.matched.at(-1)) === originalOf(b.matched.at(-1)) &&
    sameParams(a.params, b.params) &&
    stringify(a.query) === stringify(b.query) &&
    a.hash === b.hash
  );
}
