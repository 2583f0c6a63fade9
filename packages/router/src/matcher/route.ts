import type { IncomingMessage, ServerResponse } from 'node:http';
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

/** The first of each list. No prototype, so that `constructor` is a key like any other. */
function firsts(lists: Record<string, string[] | undefined>): Record<string, string> {
  const values = Object.create(null);
  for (const key in lists) values[key] = lists[key]?.[0] ?? '';
  return values;
}

/** A resolved location. Whatever costs something is worked out when it is first read. */
export class Route<Path extends string = string> {
  readonly #source: RouteSource;
  #params?: Record<string, string>;
  #paramsArray?: Record<string, string[]>;
  #query?: Record<string, string>;
  #queryArray?: Record<string, string[]>;
  #state?: RouteState;

  /** 404 when nothing matches, 302 after a redirect, 500 when an app or a loader failed. */
  statusCode: number | null;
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
    this.#source = source;
    this.statusCode = source.location.statusCode ?? null;
  }

  get type(): RouteType {
    return this.#source.type;
  }
  get isPush(): boolean {
    return this.type.startsWith('push');
  }
  get url(): URL {
    return this.#source.url;
  }
  get path(): string {
    const { match, inner, url } = this.#source;
    return (match && inner) || url.pathname;
  }
  get fullPath(): string {
    return this.path + this.url.search + this.hash;
  }
  get hash(): string {
    return this.url.hash;
  }
  get matched(): readonly RouteParsedConfig[] {
    return this.#source.match?.entry.matched ?? [];
  }
  get config(): RouteParsedConfig | null {
    return this.#source.match?.entry.record ?? null;
  }
  get name(): string | undefined {
    return this.config?.name;
  }
  get meta(): RouteMeta {
    return this.config?.meta ?? {};
  }
  get params(): RouteParams<Path> {
    this.#params ??= firsts(this.paramsArray);
    return this.#params as RouteParams<Path>;
  }
  get paramsArray(): RouteParams<Path, string[]> {
    if (!this.#paramsArray) {
      const { match } = this.#source;
      const lists: Record<string, string[]> = Object.create(null);
      match?.entry.keys.forEach((key, index) => {
        const text = match.groups[index + 1];
        const parts = repeats(key) ? text?.split(key.suffix + key.prefix || '/') : [text];
        lists[key.name] = text ? (parts as string[]).map(decode) : [];
      });
      this.#paramsArray = lists;
    }
    return this.#paramsArray as RouteParams<Path, string[]>;
  }
  get query(): Record<string, string | undefined> {
    this.#query ??= firsts(this.queryArray);
    return this.#query;
  }
  get queryArray(): Record<string, string[] | undefined> {
    if (!this.#queryArray) {
      const lists: Record<string, string[]> = Object.create(null);
      for (const [key, value] of this.url.searchParams) {
        lists[key] ??= [];
        lists[key].push(value);
      }
      this.#queryArray = lists;
    }
    return this.#queryArray;
  }
  get state(): RouteState {
    this.#state ??= { ...this.#source.location.state };
    return this.#state;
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
    const { location } = this.#source;
    const copy = new Route<Path>({
      ...this.#source,
      url: new URL(this.url),
      location: { ...location, state: this.state },
    });
    return Object.assign(copy, this);
  }
}
