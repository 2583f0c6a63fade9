import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { RouterMicroApp } from './app.ts';
import type { RouteConfirmHook, RouteLocationInput } from './location.ts';

/** Free-form facts about a route. Augment this interface to type your own. */
export interface RouteMeta {
  [key: string | symbol]: unknown;
  loader?: RouteLoader;
  asyncData?: RouteLoader;
}

export interface RouteLoaderContext {
  /** Aborted when the navigation is overtaken or the visitor leaves. */
  readonly signal: AbortSignal;
  readonly router: Router;
}

export type RouteLoader<Data = unknown, Path extends string = string> = (
  route: Route<Path>,
  context: RouteLoaderContext,
) => Data | Promise<Data>;

/** What a loader gives, from its type; any other type stands for itself. */
export type LoaderData<Source> = Source extends (...args: never[]) => infer Data
  ? Awaited<Data>
  : Source;

export type HeadAttributes = Record<string, string | undefined>;

export interface RouteHead {
  title?: string;
  meta?: HeadAttributes[];
  link?: HeadAttributes[];
}

/** What an `errorComponent` receives. */
export interface RouteErrorProps {
  /** On the server, and when hydrating its page, the message is generic. */
  error: Error & { status: number };
  retry(): void;
}

// Method syntax keeps a route with typed params and data assignable to the plain RouteConfig.
type HeadFunction<Data, Path extends string> = {
  head(route: Route<Path>, data: Data): RouteHead | undefined;
}['head'];

export interface RouteConfig<Path extends string = string, Data = unknown> {
  /** path-to-regexp 6 syntax, joined to the parent's path. */
  path: Path;
  name?: string;
  component?: unknown;
  asyncComponent?: () => Promise<unknown>;
  errorComponent?: unknown;
  children?: readonly RouteConfig[];
  /** Fills this route in from a module's default export, when a URL under it is first needed. */
  lazy?: () => Promise<{ default: LazyRouteConfig } | LazyRouteConfig>;
  redirect?: RouteLocationInput | RouteConfirmHook;
  meta?: RouteMeta;
  /** A key of the router's `apps`, or a factory. Children inherit it. */
  app?: string | RouterMicroApp;
  beforeEnter?: RouteConfirmHook;
  beforeUpdate?: RouteConfirmHook;
  beforeLeave?: RouteConfirmHook;
  /** Runs first on push and replace, except on first load. Return a function to take over. */
  override?: RouteConfirmHook;
  /** The route matches only through a child. */
  requireIndex?: boolean;
  /** `true`: matches only in layers. `false`: never there. */
  layer?: boolean;
  /** `false`: the server neither imports nor runs this route or any below it. */
  ssr?: boolean;
  /** With `ssr: false`: the HTML that stands in its place until it has loaded. It is not escaped. */
  placeholder?: string;
  /** The stylesheets of this route's module apply only while one of its routes or widgets shows. */
  isolateStyles?: boolean;
  /** The HTTP status of this page, such as 404 on a catch-all. */
  statusCode?: number;
  loader?(route: Route<Path>, context: RouteLoaderContext): Data | Promise<Data>;
  head?: RouteHead | HeadFunction<Data, Path>;
}

/** The default export of a remote's routes file. An array stands for `children`. */
export type LazyRouteConfig = Omit<RouteConfig, 'path' | 'lazy'> | readonly RouteConfig[];

/** The router's own copy of a route. */
export interface RouteParsedConfig extends RouteConfig {
  /** The path joined to those of all parents. */
  readonly pattern: string;
  meta: RouteMeta;
}

/** Types a route's params from its path, and `head`'s data from its loader. */
export function defineRoute<const Path extends string, Data>(
  route: RouteConfig<Path, Data>,
): RouteConfig {
  return route as unknown as RouteConfig;
}
