import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { RouterLayerOptions } from './options.ts';

/** How a navigation began. */
export enum RouteType {
  push = 'push',
  replace = 'replace',
  restartApp = 'restartApp',
  go = 'go',
  forward = 'forward',
  back = 'back',
  unknown = 'unknown',
  pushWindow = 'pushWindow',
  replaceWindow = 'replaceWindow',
  pushLayer = 'pushLayer',
}

type Delimiter = '/' | '(' | '?' | '*' | '+' | '.' | '-' | '}' | ':';
type Name<Text, Read extends string = ''> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Delimiter
    ? Read
    : Name<Rest, `${Read}${Char}`>
  : Read;
type Names<Path> = Path extends `${infer Before}:${infer Rest}`
  ? (Before extends `${string}(?` ? never : Name<Rest>) | Names<Rest>
  : never;

/** The params of a literal path: `RouteParams<'/users/:id'>` is `{ id: string }`. */
export type RouteParams<Path extends string = string, Value = string> = string extends Path
  ? Record<string, Value>
  : { [Key in Names<Path>]: Value };

type ParamValue = string | number | readonly string[];

export type RouteState = Record<string, unknown>;

/** Where to go. Without `path`, `url` or `name` it stays on the current path. */
export interface RouteLocation<Path extends string = string> {
  path?: Path;
  url?: string | URL;
  name?: string;
  params?: [Names<Path>] extends [never]
    ? Record<string, ParamValue>
    : Partial<RouteParams<NoInfer<Path>, ParamValue>>;
  query?: Record<string, string | undefined>;
  queryArray?: Record<string, string[] | undefined>;
  hash?: string;
  state?: RouteState;
  keepScrollPosition?: boolean;
  statusCode?: number | null;
  layer?: RouteLayerOptions | null;
  confirm?: RouteConfirmHook | null;
}

export type RouteLocationInput<Path extends string = string> = RouteLocation<Path> | string;

/** Takes a navigation over. What it returns becomes `route.handleResult`. */
export type RouteHandleHook = (to: Route, from: Route | null, router: Router) => RouteHandleResult;

export type RouteHandleResult = unknown;

// biome-ignore lint/suspicious/noConfusingVoidType: a guard need not return anything
export type RouteConfirmResult = void | boolean | RouteLocationInput | RouteHandleHook;

export type RouteConfirmHookResult = RouteConfirmResult;

/** A guard: nothing or `true` goes on, `false` aborts, a location redirects, a function takes over. */
export type RouteConfirmHook = (
  to: Route,
  from: Route | null,
  router: Router,
) => RouteConfirmResult | Promise<RouteConfirmResult>;

export type RouteVerifyHook = (
  to: Route,
  from: Route | null,
  router: Router,
) => boolean | Promise<boolean>;

export type RouteNotifyHook = (to: Route, from: Route | null, router: Router) => void;

export type RouteErrorHook = (error: unknown, to: Route, from: Route | null) => void;

export type RouteMatchType = 'include' | 'exact' | 'route';

export interface RouteLayerOptions {
  zIndex?: number;
  /** Which navigations stay inside the layer. Default: `'exact'`. */
  keepAlive?: 'exact' | 'include' | RouteVerifyHook;
  /** Whether the parent follows a navigation that leaves the layer. Default: `true`. */
  autoPush?: boolean;
  /** Whether the layer gets a history entry, so that Back closes it. Default: `true`. */
  push?: boolean;
  routerOptions?: RouterLayerOptions;
}

export interface RouteLayerResult<Data = unknown> {
  type: 'close' | 'push' | 'success';
  route: Route;
  data?: Data;
}
