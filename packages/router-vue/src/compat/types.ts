import type { ScrollPosition, ScrollTarget } from '@esmx/router';
import type { App, Component, ComponentPublicInstance, ShallowRef } from 'vue';

export type RouteRecordName = string | symbol;
export type RouteParams = Record<string, string | string[]>;
export type LocationQuery = Record<string, string | null | (string | null)[]>;

type RawValue = string | number | null | undefined;
export type RouteParamsRaw = Record<string, RawValue | readonly (string | number)[]>;
export type LocationQueryRaw = Record<string, RawValue | readonly RawValue[]>;

/** Free-form facts about a route. Augment this interface to type your own. */
export interface RouteMeta extends Record<PropertyKey, unknown> {
  /** In a remote: the HTTP status of the page, such as 404 on a catch-all. */
  statusCode?: number;
}

export interface RouteLocationOptions {
  path?: string;
  name?: RouteRecordName | null;
  params?: RouteParamsRaw;
  query?: LocationQueryRaw;
  hash?: string;
  replace?: boolean;
  /** Navigates even to the current location. */
  force?: boolean;
  state?: Record<string, unknown>;
}

export type RouteLocationRaw = string | RouteLocationOptions;

export interface RouteLocationNormalized {
  path: string;
  fullPath: string;
  name: RouteRecordName | undefined;
  params: RouteParams;
  query: LocationQuery;
  hash: string;
  matched: RouteRecordNormalized[];
  /** That of all matched records, merged. */
  meta: RouteMeta;
  redirectedFrom: RouteLocationNormalized | undefined;
}

export type RouteLocationNormalizedLoaded = RouteLocationNormalized;

export interface RouteLocationResolved extends RouteLocationNormalized {
  href: string;
}

export type EnterCallback = (vm: ComponentPublicInstance) => unknown;
// biome-ignore lint/suspicious/noConfusingVoidType: a guard need not return anything
export type NavigationGuardReturn = void | boolean | Error | RouteLocationRaw | EnterCallback;
export type NavigationGuardNext = (result?: NavigationGuardReturn) => void;

export type NavigationGuard = (
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
  next: NavigationGuardNext,
) => NavigationGuardReturn | Promise<NavigationGuardReturn>;

export interface NavigationFailure extends Error {
  type: number;
  to: RouteLocationNormalized;
  from: RouteLocationNormalized;
}

type Hook<Extra extends unknown[], Result = unknown> = (
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
  ...extra: Extra
) => Result;

export type NavigationHookAfter = Hook<[failure?: NavigationFailure]>;
export type ErrorHook = (error: unknown, ...routes: Parameters<Hook<[]>>) => unknown;

type ScrollResult = ScrollTarget | false | undefined;
export type RouterScrollBehavior = Hook<
  [savedPosition: ScrollPosition | null],
  ScrollResult | Promise<ScrollResult>
>;

export type RouteComponent = Component | (() => Promise<Component | { default: Component }>);
export type RouteProps = boolean | object | ((to: RouteLocationNormalized) => object);

export interface PathOptions {
  sensitive?: boolean;
  strict?: boolean;
  end?: boolean;
}

export interface RouteRecordRaw extends PathOptions {
  path: string;
  name?: RouteRecordName;
  component?: RouteComponent | null;
  components?: Record<string, RouteComponent> | null;
  props?: RouteProps;
  alias?: string | readonly string[];
  redirect?: RouteLocationRaw | Hook<[], RouteLocationRaw>;
  beforeEnter?: NavigationGuard | readonly NavigationGuard[];
  meta?: RouteMeta;
  children?: readonly RouteRecordRaw[];
}

export interface RouteRecordNormalized
  extends Pick<RouteRecordRaw, 'path' | 'name' | 'redirect' | 'beforeEnter'> {
  meta: RouteMeta;
  children: readonly RouteRecordRaw[];
  aliasOf: RouteRecordNormalized | undefined;
  /** These three are by the name of the view. */
  components: Record<string, RouteComponent> | null | undefined;
  props: Record<string, RouteProps | undefined>;
  instances: Record<string, ComponentPublicInstance | null | undefined>;
}

/** Says where a router that runs alone keeps its location. A remote uses the hub's instead. */
export interface RouterHistory {
  readonly base: string;
  createHref(fullPath: string): string;
}

export interface RouterOptions extends PathOptions {
  history: RouterHistory;
  routes: readonly RouteRecordRaw[];
  scrollBehavior?: RouterScrollBehavior;
  parseQuery?: (search: string) => LocationQuery;
  stringifyQuery?: (query: LocationQueryRaw) => string;
  linkActiveClass?: string;
  linkExactActiveClass?: string;
}

export interface Router {
  readonly currentRoute: ShallowRef<RouteLocationNormalized>;
  readonly options: RouterOptions;
  readonly listening: boolean;
  addRoute(route: RouteRecordRaw): () => void;
  addRoute(parent: RouteRecordName, route: RouteRecordRaw): () => void;
  removeRoute(name: RouteRecordName): void;
  clearRoutes(): void;
  hasRoute(name: RouteRecordName): boolean;
  getRoutes(): RouteRecordNormalized[];
  resolve(to: RouteLocationRaw, from?: RouteLocationNormalized): RouteLocationResolved;
  push(to: RouteLocationRaw): Promise<NavigationFailure | undefined>;
  replace(to: RouteLocationRaw): Promise<NavigationFailure | undefined>;
  go(delta: number): void;
  back(): void;
  forward(): void;
  beforeEach(guard: NavigationGuard): () => void;
  beforeResolve(guard: NavigationGuard): () => void;
  afterEach(hook: NavigationHookAfter): () => void;
  onError(hook: ErrorHook): () => void;
  isReady(): Promise<void>;
  install(app: App): void;
}
