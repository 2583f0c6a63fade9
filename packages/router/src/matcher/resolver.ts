import { inBrowser } from '../platform.ts';
import type { Router } from '../router.ts';
import type { RouteLocation, RouteLocationInput, RouteType } from '../types/location.ts';
import type { RouterOptions } from '../types/options.ts';
import type { Matcher } from './matcher.ts';
import { fill, tokenize } from './pattern.ts';
import { ORIGINAL, Route, type Spread } from './route.ts';
import type { Match } from './table.ts';
import { MAX_URL_LENGTH, parseURL, rootRelative } from './url.ts';

const NOTHING: RouteLocation = {};

/** What a relative location is read against. */
export interface Whereabouts {
  /** The route on view, once there is one. */
  readonly route: Route | undefined;
  /** The path, query and hash of the current history entry, or `initial` if there is none. */
  href(initial: string): string;
}

/** The path that a name, or a pattern in place of a path, gives with the location's params. */
function filledPath(location: RouteLocation, matcher: Matcher, here?: Route): string | undefined {
  const { name, params, path = location.url?.toString() } = location;
  if (name) return fill(matcher.require(name).tokens, { ...here?.paramsArray, ...params });
  if (!params || !path || !/^\/[^?#]*:\w/.test(path)) return undefined;
  // A `?` that ends a segment is the pattern's; any other begins the query.
  return path.replace(/^.*?(?=\?[^/?]|#|$)/, (pattern) => fill(tokenize(pattern), params));
}

/** In `{ ...route, hash }`, what was changed must win over the fields that say the same as before. */
function unspread(location: RouteLocation & Spread): RouteLocation {
  const original = location[ORIGINAL];
  if (!original || original === location) return location;
  const { url, hash, state, queryArray } = original;
  const isChanged = ([key, value]: [string, unknown]): boolean => value !== original[key as 'url'];
  const changes: RouteLocation = Object.fromEntries(Object.entries(location).filter(isChanged));
  const kept = changes.query ? {} : { queryArray };
  return { url: url.href.split(/[?#]/)[0], hash, state, ...kept, ...changes };
}

function setQuery(url: URL, { query, queryArray }: RouteLocation): void {
  for (const [key, values] of Object.entries({ ...query, ...queryArray })) {
    url.searchParams.delete(key);
    for (const value of [values ?? []].flat()) url.searchParams.append(key, value);
  }
}

/** Turns locations into the routes of one router. */
export class Resolver {
  readonly origin: string;
  /** The base's path, with its last slash. */
  readonly prefix: string;
  /** What the URLs of our origin begin with. */
  readonly #root: string;
  readonly #router: Router;
  readonly #options: RouterOptions;
  readonly #matcher: Matcher;
  readonly #now: Whereabouts;

  constructor(router: Router, options: RouterOptions, matcher: Matcher, now: Whereabouts) {
    const site = inBrowser() ? location.origin : 'http://localhost';
    const base = options.base ? new URL(options.base, site) : undefined;
    this.origin = base?.origin ?? site;
    this.prefix = base?.pathname.endsWith('/') ? base.pathname : '/';
    this.#root = `${this.origin}/`;
    this.#router = router;
    this.#options = options;
    this.#matcher = matcher;
    this.#now = now;
  }

  /** Root-relative on our origin, and whole on any other. */
  hrefOf(url: URL): string {
    return url.href.startsWith(this.#root) ? rootRelative(url) : url.href;
  }

  resolve(input: RouteLocationInput, type: RouteType, here = this.#now.route): Route {
    const inLayer = this.#router.isLayer || type === 'pushLayer';
    const isText = typeof input === 'string';
    const location = isText ? NOTHING : unspread(input);
    const given = isText ? this.#parse(input, here, inLayer) : this.#build(location, here, inLayer);
    const url = this.#options.normalizeURL?.(given, this.#now.route?.url ?? null) ?? given;
    return this.#routeAt(url, type, inLayer, location);
  }

  #routeAt(url: URL, type: RouteType, inLayer: boolean, location: RouteLocation): Route {
    const inner = this.#innerPath(url);
    const match = this.#match(url, inLayer, inner);
    return new Route({ router: this.#router, type, url, inner, match, location });
  }

  #match(url: URL, inLayer: boolean, inner = this.#innerPath(url)): Match | undefined {
    const fits = inner && url.href.length <= MAX_URL_LENGTH;
    return fits ? this.#matcher.match(inner, inLayer) : undefined;
  }

  #parse(target: string, here: Route | undefined, inLayer: boolean): URL {
    if (target[0] !== '/') {
      return parseURL(target, here?.url ?? parseURL(this.origin + this.#now.href(this.prefix)));
    }
    const url = this.#belowBase(target);
    if (this.prefix === '/') return url;
    // A path that starts with the base is taken to include it, unless a route says otherwise.
    const whole = parseURL(this.origin + target);
    const isRoute = this.#match(url, inLayer)?.entry.catchAll === false;
    return this.#innerPath(whole) && !isRoute ? whole : url;
  }

  #build(location: RouteLocation, here: Route | undefined, inLayer: boolean): URL {
    const { params, query, queryArray, hash } = location;
    const filled = filledPath(location, this.#matcher, here);
    const target = filled ?? location.path ?? location.url?.toString();
    const url = this.#parse(target ?? '', here, inLayer);

    const entry = params && filled === undefined && this.#match(url, inLayer)?.entry;
    if (entry) {
      const { paramsArray } = this.#routeAt(url, 'push' as RouteType, inLayer, NOTHING);
      url.pathname = this.#belowBase(fill(entry.tokens, { ...paramsArray, ...params })).pathname;
    }
    if (query || queryArray) {
      if (target === undefined) url.search = '';
      setQuery(url, location);
    }
    if (hash !== undefined) url.hash = hash;
    return url;
  }

  /** Joined as text, so that `//host` and `/\host` stay paths of ours. */
  #belowBase(path: string): URL {
    return parseURL(this.origin + this.prefix + path.slice(1));
  }

  #innerPath({ href, pathname }: URL): string | undefined {
    const { prefix } = this;
    const isBelow = pathname.startsWith(prefix) || `${pathname}/` === prefix;
    return isBelow && href.startsWith(this.#root)
      ? pathname.slice(prefix.length - 1) || '/'
      : undefined;
  }
}
