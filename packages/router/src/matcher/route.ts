import type { IncomingMessage, ServerResponse } from 'node:http';
import { queryDictionary, queryPairs } from '#matcher/side';
import type { Router } from '../router.ts';
import type { RouteMeta, RouteParsedConfig } from '../types/config.ts';
import type {
  RouteConfirmHook,
  RouteLayerOptions,
  RouteLocation,
  RouteParams,
  RouteState,
  RouteType,
} from '../types/location.ts';
import type { RouterContext, RouterScrollBehavior } from '../types/options.ts';
import type { Entry } from './entry.ts';
import { decode, repeats } from './pattern.ts';
import type { Match } from './table.ts';

export interface RouteSource {
  readonly router: Router;
  readonly type: RouteType;
  readonly url: URL;
  /** The path below the base; undefined for a URL outside it. */
  readonly inner: string | undefined;
  readonly match: Match | undefined;
  readonly location: RouteLocation;
}

/** Set once by the class, which alone can read its private field. */
let sourceOf: (route: Route) => RouteSource;

export const chainOf = (route: Route | null | undefined): readonly Entry[] =>
  (route && sourceOf(route).match?.entry.chain) || [];

/** Whether its URL is under the router's base, matched or not. */
export const isInside = (route: Route): boolean => !!sourceOf(route).inner;

/** Windows and layers open elsewhere: the router's own route stays. */
export const opensElsewhere = ({ type }: Route): boolean => /Window|Layer/.test(type);

/** Under this key, `{ ...route }` keeps the route that it was made from. */
export const ORIGINAL = Symbol();

export type Spread = { [ORIGINAL]?: Route };

/** No prototype, so that `constructor` is a key like any other. */
const dictionary = <Value>(): Record<string, Value> => Object.create(null);

/** All values of each key, and the first. Filled together, as walking a dictionary is slow. */
type Values = [all: Record<string, string[]>, first: Record<string, string>];

function paramsOf(match: Match | undefined): Values {
  const [all, first]: Values = [dictionary(), dictionary()];
  match?.entry.keys.forEach((key, index) => {
    const text = match.groups[index + 1];
    const parts = repeats(key) ? text?.split(key.suffix + key.prefix || '/') : [text];
    const values = text ? (parts as string[]).map(decode) : [];
    all[key.name] = values;
    first[key.name] = values[0] ?? '';
  });
  return [all, first];
}

function queryOf(url: URL): Values {
  const [all, first]: Values = [queryDictionary(), queryDictionary()];
  for (const [key, value] of queryPairs(url)) {
    first[key] ??= value;
    all[key] ??= [];
    all[key].push(value);
  }
  return [all, first];
}

/** A resolved location. Its own fields are the location's, so that it can be spread or serialized. */
export class Route<Path extends string = string> {
  readonly #source: RouteSource;
  // Only declared, so that each is written once.
  declare readonly url: URL;
  declare readonly path: string;
  declare readonly fullPath: string;
  declare readonly hash: string;
  declare readonly name: string | undefined;
  declare readonly params: RouteParams<Path>;
  declare readonly paramsArray: RouteParams<Path, string[]>;
  declare readonly query: Record<string, string | undefined>;
  declare readonly queryArray: Record<string, string[] | undefined>;
  declare readonly state: RouteState;

  /** 404 when nothing matches, 302 after a redirect, 500 when an app or a loader failed. */
  declare statusCode: number | null;
  /** What the function that took this navigation over returned. */
  declare handleResult?: unknown;
  /** The route that was asked for, if a redirect led here. */
  declare redirectedFrom?: Route;
  /** A guard may set this, to take the place of the router's option for this one navigation. */
  declare scrollBehavior?: RouterScrollBehavior;

  static {
    sourceOf = (route) => route.#source;
  }

  /** Routes come from a router: use `router.resolve`. */
  constructor(source: RouteSource) {
    const { url, match, inner, location } = source;
    const { hash, search } = url;
    const [paramsArray, params] = paramsOf(match);
    const [queryArray, query] = search ? queryOf(url) : [dictionary<never>(), dictionary<never>()];
    this.#source = source;
    this.url = url;
    this.path = (match && inner) || url.pathname;
    this.fullPath = this.path + search + hash;
    this.hash = hash;
    this.name = match?.entry.record.name;
    this.params = params as RouteParams<Path>;
    this.paramsArray = paramsArray as RouteParams<Path, string[]>;
    this.query = query;
    this.queryArray = queryArray;
    this.state = { ...location.state };
    this.statusCode = location.statusCode ?? null;
    (this as Spread)[ORIGINAL] = this as Route;
  }

  get type(): RouteType {
    return this.#source.type;
  }
  get isPush(): boolean {
    return this.type.startsWith('push');
  }
  get matched(): readonly RouteParsedConfig[] {
    return this.#source.match?.entry.matched ?? [];
  }
  get config(): RouteParsedConfig | null {
    return this.#source.match?.entry.record ?? null;
  }
  get meta(): RouteMeta {
    return this.config?.meta ?? {};
  }
  get keepScrollPosition(): boolean {
    return !!this.#source.location.keepScrollPosition;
  }
  get layer(): RouteLayerOptions | null {
    return this.#source.location.layer ?? null;
  }
  get confirm(): RouteConfirmHook | null {
    return this.#source.location.confirm ?? null;
  }
  get req(): IncomingMessage | null {
    return this.#source.router.req;
  }
  get res(): ServerResponse | null {
    return this.#source.router.res;
  }
  get context(): RouterContext {
    return this.#source.router.context;
  }
  // Vue leaves tagged objects alone; its proxies could not reach the private fields.
  get [Symbol.toStringTag](): string {
    return 'Route';
  }

  clone(): Route<Path> {
    return copyAt(this as Route, new URL(this.url)) as Route<Path>;
  }
}

/** The same match at another URL, which may differ in its query and hash. */
export function copyAt(route: Route, url: URL): Route {
  const source = sourceOf(route);
  const copy = new Route({ ...source, url, location: { ...source.location, state: route.state } });
  // What a navigation has added to the route, under the copy's own location.
  return Object.assign(copy, route, { ...copy, statusCode: route.statusCode });
}
