import type { IncomingMessage, ServerResponse } from 'node:http';
import { observeError, renderData, renderHead, renderPage } from '#server';
import { Stage } from './apps/stage.ts';
import { creating } from './apps/view.ts';
import { createPresenter } from './browser/present.ts';
import { type Core, emit, ignore, inBrowser, type LayerLink, register } from './core.ts';
import { prefetchLoads } from './data/loaders.ts';
import { BrowserHistory } from './history/browser.ts';
import { MemoryHistory } from './history/memory.ts';
import { resolveLink } from './link.ts';
import { isRouteMatched, namedEntry, resolve } from './location.ts';
import type { Entry } from './matcher/entry.ts';
import { loadTree, Matcher } from './matcher/matcher.ts';
import { navigate } from './navigation/navigate.ts';
import { currentEntry, followHistory, nextChange, refresh, travel } from './navigation/travel.ts';
import { chainOf, type Route } from './route.ts';
import type { AppView } from './types/app.ts';
import type { RouteConfig, RouteParsedConfig } from './types/config.ts';
import type { RouterLinkProps, RouterLinkResolved } from './types/link.ts';
import {
  type RouteConfirmHook,
  type RouteErrorHook,
  type RouteLayerResult,
  type RouteLocationInput,
  type RouteMatchType,
  type RouteNotifyHook,
  RouteType,
} from './types/location.ts';
import {
  type RenderOptions,
  type RenderResult,
  type RouterContext,
  RouterMode,
  type RouterOptions,
} from './types/options.ts';

const NO_ROUTES: RouteConfig[] = [];

let coreOf: (router: Router) => Core;
/** The router that owns the browser's history. */
let pageRouter: Router | undefined;
/** Set while a layer's router is being made. */
let opening: LayerLink | undefined;

/** One per page in a browser, one per request on a server. */
export class Router {
  readonly mode: RouterMode;
  readonly appId: string;
  readonly context: RouterContext;
  readonly data: RouterContext;
  readonly req: IncomingMessage | null;
  readonly res: ServerResponse | null;
  readonly isLayer: boolean;
  readonly #core: Core;
  #initial?: Route;

  static {
    coreOf = (router) => router.#core;
  }

  constructor(options: RouterOptions = {}) {
    const layer = opening;
    const site = inBrowser() ? location.origin : 'http://localhost';
    const base = options.base ? new URL(options.base, site) : undefined;
    const routes = options.routes ?? NO_ROUTES;
    const inherited = layer?.parent.options.routes === routes;
    const matcher = inherited ? layer.parent.matcher : new Matcher(routes);
    const browsing = inBrowser() && options.mode !== 'memory' ? new AbortController() : undefined;
    const history = browsing ? new BrowserHistory(browsing.signal) : new MemoryHistory();
    opening = undefined;
    this.mode = browsing ? RouterMode.history : RouterMode.memory;
    this.appId = options.appId ?? 'app';
    this.context = options.context ?? {};
    this.data = options.data ?? {};
    this.req = options.req ?? null;
    this.res = options.res ?? null;
    this.isLayer = !!layer;
    const core: Core = {
      router: this,
      options,
      origin: base?.origin ?? site,
      prefix: base?.pathname.endsWith('/') ? base.pathname : '/',
      matcher,
      history,
      layer,
      beforeEach: [],
      beforeResolve: [],
      afterEach: [],
      onError: [],
      observeError,
      listeners: [],
      cleanups: [],
      stage: undefined as never,
    };
    this.#core = core;
    core.stage = new Stage(core, () => refresh(core, true).catch(ignore));
    if (browsing) {
      pageRouter = this;
      core.present = createPresenter(core, history as BrowserHistory, browsing.signal);
      core.cleanups.push(() => browsing.abort());
      history.onMove = () => followHistory(core, RouteType.unknown).catch(ignore);
    }
  }

  /** The page on view. Before the first navigation: the current location, with nothing loaded. */
  get route(): Route {
    const core = this.#core;
    if (core.page) return core.page.route;
    this.#initial ??= resolve(core, currentEntry(core), RouteType.replace);
    return this.#initial;
  }
  /** Where the navigation under way is going. */
  get pending(): Route | null {
    return this.#core.pending?.to ?? null;
  }
  get base(): URL {
    return new URL(this.#core.origin + this.#core.prefix);
  }
  // Vue leaves tagged objects alone; its proxies could not reach the private fields.
  get [Symbol.toStringTag](): string {
    return 'Router';
  }

  /** Navigates to the current location unless someone has. Resolves when that has ended. */
  async start(): Promise<void> {
    const core = this.#core;
    if (!core.ready && !core.pending) await this.replace(currentEntry(core)).catch(ignore);
    while (!core.ready && core.pending) await nextChange(core);
  }

  push<Path extends string>(to: RouteLocationInput<Path>): Promise<Route> {
    return navigate(this.#core, to as RouteLocationInput, RouteType.push);
  }
  replace<Path extends string>(to: RouteLocationInput<Path>): Promise<Route> {
    return navigate(this.#core, to as RouteLocationInput, RouteType.replace);
  }
  pushWindow(to: RouteLocationInput): Promise<Route> {
    return navigate(this.#core, to, RouteType.pushWindow);
  }
  replaceWindow(to: RouteLocationInput): Promise<Route> {
    return navigate(this.#core, to, RouteType.replaceWindow);
  }
  /** Mounts the innermost app anew, with fresh data. */
  restartApp(to: RouteLocationInput = currentEntry(this.#core)): Promise<Route> {
    return navigate(this.#core, to, RouteType.restartApp);
  }
  /** Resolves to null if there is no such entry. */
  go(delta: number): Promise<Route | null> {
    return travel(this.#core, delta, RouteType.go);
  }
  back(): Promise<Route | null> {
    return travel(this.#core, -1, RouteType.back);
  }
  forward(): Promise<Route | null> {
    return travel(this.#core, 1, RouteType.forward);
  }
  /** Runs the current page's loaders again, and forgets what was prefetched. */
  invalidate(): Promise<Route> {
    return refresh(this.#core);
  }

  resolve<Path extends string>(to: RouteLocationInput<Path>): Route {
    return resolve(this.#core, to as RouteLocationInput, RouteType.push);
  }
  resolveLink(props: RouterLinkProps): RouterLinkResolved {
    return resolveLink(this.#core, props);
  }
  isRouteMatched(route: Route, type: RouteMatchType = 'include'): boolean {
    return isRouteMatched(this.route, route, type);
  }
  /** Loads a location's code and data ahead of time. Never rejects: the navigation will say. */
  async prefetch(to: RouteLocationInput): Promise<void> {
    try {
      const route = this.resolve(to);
      if (!route.config?.lazy) await prefetchLoads(this.#core, route);
      else await loadTree(chainOf(route).at(-1) as Entry).then(() => this.prefetch(to));
    } catch {}
  }

  beforeEach(guard: RouteConfirmHook): () => void {
    return register(this.#core.beforeEach, guard);
  }
  beforeResolve(guard: RouteConfirmHook): () => void {
    return register(this.#core.beforeResolve, guard);
  }
  afterEach(hook: RouteNotifyHook): () => void {
    return register(this.#core.afterEach, hook);
  }
  /** Hears of errors in guards, imports, loaders and apps. */
  onError(hook: RouteErrorHook): () => void {
    return register(this.#core.onError, hook);
  }
  /** Hears of every change of `route` or `pending`. */
  subscribe(listener: () => void): () => void {
    return register(this.#core.listeners, listener);
  }

  /** Adds a route to this router alone. It replaces one of the same name. */
  addRoute(route: RouteConfig): () => void;
  addRoute(parentName: string, route: RouteConfig): () => void;
  addRoute(first: string | RouteConfig, second?: RouteConfig): () => void {
    const core = this.#core;
    return core.matcher.add(
      second ?? (first as RouteConfig),
      second && namedEntry(core, first as string),
    );
  }
  removeRoute(name: string): void {
    this.#core.matcher.remove(this.#core.matcher.named(name));
  }
  hasRoute(name: string): boolean {
    return !!this.#core.matcher.named(name);
  }
  getRoutes(): RouteParsedConfig[] {
    return this.#core.matcher.entries().map((entry) => entry.record);
  }

  /** Opens a layer, and resolves once it shows. `promise` resolves when it closes. */
  async createLayer(
    to: RouteLocationInput,
  ): Promise<{ promise: Promise<RouteLayerResult>; router: Router }> {
    const { openLayer } = await import('./layer/layer.ts');
    return openLayer(this.#core, resolve(this.#core, to, RouteType.pushLayer), (options, link) => {
      opening = link;
      return new Router(options).#core;
    });
  }
  /** Opens a route over the page, and resolves when it closes. */
  async pushLayer<Data = unknown>(to: RouteLocationInput): Promise<RouteLayerResult<Data>> {
    let closed: Promise<RouteLayerResult> | undefined;
    const route = await navigate(this.#core, to, RouteType.pushLayer, {
      open: async ({ url, state, layer }) => {
        closed = (await this.createLayer({ url, state, layer })).promise;
      },
    });
    return (closed ?? { type: 'close', route, data: route.handleResult }) as RouteLayerResult<Data>;
  }
  /** Closes this router's layer: with data as `success`, without as `close`. */
  closeLayer(data?: unknown): void {
    this.#core.layer?.close(data);
  }

  /** The whole content of the root element. A failed app gives its error view, or throws. */
  async renderToString(throwError = false): Promise<string> {
    return (await renderPage(this.#core, { complete: true }, throwError)).html;
  }
  /** The content of the root element that is ready now, and a stream of the rest. */
  renderToStream(options: RenderOptions = {}): Promise<RenderResult> {
    return renderPage(this.#core, options);
  }
  /** The title, meta and link tags of the matched routes. */
  renderHead(): string {
    return renderHead(this.#core);
  }
  /** The loader data as a script tag, for a page whose app is rendered by hand. */
  renderData(options: RenderOptions = {}): Promise<string> {
    return renderData(this.#core, options);
  }

  /** Cancels the navigation under way, closes layers, unmounts apps and stops listening. */
  destroy(): void {
    const core = this.#core;
    core.destroyed = true;
    core.pending?.cancel?.();
    emit(core.cleanups.splice(0));
    core.stage.clear(1);
    core.layer?.close();
    if (pageRouter === this) pageRouter = undefined;
  }
}

/**
 * For adapters: the view of the app that is being made, or else the router's root view, which the
 * caller then renders itself. Without an argument, the router is the page's.
 */
export function getAppView(router: Router): AppView;
export function getAppView(router?: Router): AppView | undefined;
export function getAppView(router = creating?.router ?? pageRouter): AppView | undefined {
  if (!router) return undefined;
  const { stage } = coreOf(router);
  stage.claimed ||= !stage.latest;
  return stage.latest ?? stage.root;
}
