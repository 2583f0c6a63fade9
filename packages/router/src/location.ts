import type { Core } from './core.ts';
import type { Entry } from './matcher/entry.ts';
import { fill, normalize, tokenize } from './matcher/pattern.ts';
import { Route } from './route.ts';
import type {
  RouteLocation,
  RouteLocationInput,
  RouteMatchType,
  RouteType,
} from './types/location.ts';

export const MAX_URL_LENGTH = 16_384;

const NOTHING: RouteLocation = {};

/** Script URLs, and the `about:invalid` that stands for text that is no URL. */
export const isUnsafe = (url: URL): boolean => /^(javascript|vbscript|data|about):/.test(url.href);

/** A URL of our origin without it. A leading `//` would name a host, so it becomes `/.//`. */
export const rootRelative = (url: URL): string =>
  url.pathname.replace(/^\/\//, '/.//') + url.search + url.hash;

export const hrefOf = (core: Core, url: URL): string =>
  url.href.startsWith(`${core.origin}/`) ? rootRelative(url) : url.href;

function parseURL(text: string | URL, base?: URL): URL {
  try {
    return new URL(text, base);
  } catch {
    return new URL('about:invalid');
  }
}

function innerPath({ origin, prefix }: Core, url: URL): string | undefined {
  const path = url.pathname;
  if (url.href.startsWith(`${origin}/`) && `${path}/`.startsWith(prefix)) {
    return path.slice(prefix.length - 1) || '/';
  }
  return undefined;
}

export function namedEntry(core: Core, name: string): Entry {
  const entry = core.matcher.named(name);
  if (!entry) throw new TypeError(`No route is named "${name}"`);
  return entry;
}

/** `here` is what a relative location is read against. */
export function resolve(
  core: Core,
  input: RouteLocationInput,
  type: RouteType,
  here = core.page?.route,
): Route {
  const { router, origin, prefix, options } = core;
  const location = typeof input === 'string' ? NOTHING : input;
  const { name, params, query, queryArray, hash } = location;
  const inLayer = !!core.layer || type === 'pushLayer';
  const current = (): URL => here?.url ?? parseURL(origin + core.history.href(prefix));
  const below = (path: string): URL => parseURL(origin + prefix + path.slice(1));
  const at = (url: URL): Route => {
    const inner = innerPath(core, url);
    const fits = inner && url.href.length <= MAX_URL_LENGTH;
    const match = fits ? core.matcher.match(inner, inLayer) : undefined;
    return new Route({ router, type, url, inner, match, location });
  };

  let target = typeof input === 'string' ? input : (location.path ?? location.url?.toString());
  let filled = true;
  if (name) {
    target = fill(namedEntry(core, name).tokens, { ...here?.paramsArray, ...params });
  } else if (params && target && /^\/[^?#]*:\w/.test(target)) {
    // A `?` that ends a segment is the pattern's; any other begins the query.
    target = target.replace(/^.*?(?=\?[^/?]|#|$)/, (path) => fill(tokenize(path), params));
  } else filled = false;

  let url: URL;
  if (target?.[0] === '/') {
    // Joined as text, so that `//host` and `/\host` stay paths of ours.
    url = below(target);
    if (prefix !== '/') {
      const whole = parseURL(origin + target);
      const entryAt = (candidate: URL): Entry | undefined =>
        core.matcher.match(innerPath(core, candidate) ?? '', inLayer)?.entry;
      if (innerPath(core, whole) && (entryAt(url)?.catchAll ?? true)) url = whole;
    }
  } else {
    url = parseURL(target ?? '', current());
    if (target === undefined && (query || queryArray)) url.search = '';
  }

  if (params && !filled) {
    const route = at(url);
    const entry = route.config && core.matcher.match(route.path, inLayer)?.entry;
    if (entry)
      url.pathname = below(fill(entry.tokens, { ...route.paramsArray, ...params })).pathname;
  }
  if (query || queryArray) {
    for (const [key, values] of Object.entries({ ...query, ...queryArray })) {
      url.searchParams.delete(key);
      for (const value of [values ?? []].flat()) url.searchParams.append(key, value);
    }
  }
  if (hash !== undefined) url.hash = hash;
  return at(options.normalizeURL?.(url, core.page?.route.url ?? null) ?? url);
}

const comparable = ({ url }: Route): string =>
  url.origin + normalize(url.pathname).toLowerCase().replace(/\/?$/, '/');

/** Whether `current` is at `target` (`exact`), at or below it (`include`) or on its record. */
export function isRouteMatched(current: Route, target: Route, type: RouteMatchType): boolean {
  if (type === 'route') return !!target.config && current.config === target.config;
  const here = comparable(current);
  const there = comparable(target);
  return type === 'exact' ? here === there : here.startsWith(there);
}
