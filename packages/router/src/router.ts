import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRenderer, type Renderer } from '#server';
import { viewBeingCalled } from './apps/lookup.ts';
import { assemble, type Opening, type Parts } from './assemble.ts';
import { isRouteMatched } from './matcher/compare.ts';
import type { Route } from './matcher/route.ts';
import { resolveLink } from './navigation/link.ts';
import { ignore, inBrowser } from './platform.ts';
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
  type RouterParsedOptions,
} from './types/options.ts';

/** The key of an option that only a layer's router gets. */
const OPENING = Symbol();
type LayerOptions = RouterOptions & { [OPENING]?: Opening };

/** Set once by the class, which alone can read its private fields. */
let partsOf: (router: Router) => Parts;
/** The router that owns the browser's history, of which a document has one. */
let pageRouter: Router | undefined;

/** One per page in a browser, one per request on a server. */
export class Router {
  readonly mode: RouterMode;
  readonly appId: string;
  readonly context: RouterContext;
  readonly data: RouterContext;
  readonly req: IncomingMessage | null;
  readonly res: ServerResponse | null;
  readonly isLayer: boolean;
  readonly #parts: Parts;
  #madeRenderer?: Renderer;

  static {
    partsOf = (router) => router.#parts;
  }

  constructor(options: RouterOptions = {}) {
    const opening = (options as LayerOptions)[OPENING];
    const ownsHistory = inBrowser() && options.mode !== 'memory';
    this.mode = ownsHistory ? RouterMode.history : RouterMode.memory;
    this.appId = options.appId ?? 'app';
    this.context = options.context ?? {};
    this.data = options.data ?? {};
    this.req = options.req ?? null;
    this.res = options.res ?? null;
    this.isLayer = !!opening;
    this.#parts = assemble(this, options, opening);
    if (ownsHistory) pageRouter = this;
  }

  /** The page on view. Before the first navigation: the current location, with nothing loaded. */
  get route(): Route {
    this.#parts.cast.track();
    return this.#parts.navigator.route;
  }
  /** The options that it was given, with those that it has worked out itself. */
  get options(): RouterParsedOptions {
    return { ...this.#parts.options, ...this, base: this.base };
  }
  /** Where the navigation under way is going. */
  get pending(): Route | null {
    return this.#parts.progress.pending?.to ?? null;
  }
  get base(): URL {
    const { origin, prefix } = this.#parts.resolver;
    return new URL(origin + prefix);
  }
  // Vue leaves tagged objects alone; its proxies could not reach the private fields.
  get [Symbol.toStringTag](): string {
    return 'Router';
  }

  /** Navigates to the current location unless someone has. Resolves when that has ended. */
  start(): Promise<void> {
    return this.#parts.navigator.start();
  }

  push<Path extends string>(to: RouteLocationInput<Path>): Promise<Route> {
    return this.#parts.navigator.navigate(to as RouteLocationInput, RouteType.push);
  }
  replace<Path extends string>(to: RouteLocationInput<Path>): Promise<Route> {
    return this.#parts.navigator.navigate(to as RouteLocationInput, RouteType.replace);
  }
  pushWindow(to: RouteLocationInput): Promise<Route> {
    return this.#parts.navigator.navigate(to, RouteType.pushWindow);
  }
  replaceWindow(to: RouteLocationInput): Promise<Route> {
    return this.#parts.navigator.navigate(to, RouteType.replaceWindow);
  }
  /** Mounts the innermost app anew, with fresh data. */
  restartApp(to: RouteLocationInput = this.#parts.navigator.currentEntry): Promise<Route> {
    return this.#parts.navigator.navigate(to, RouteType.restartApp);
  }
  /** Resolves to null if there is no such entry. */
  go(delta: number): Promise<Route | null> {
    return this.#parts.navigator.travel(delta, RouteType.go);
  }
  back(): Promise<Route | null> {
    return this.#parts.navigator.travel(-1, RouteType.back);
  }
  forward(): Promise<Route | null> {
    return this.#parts.navigator.travel(1, RouteType.forward);
  }
  /** Runs the current page's loaders again, and forgets what was prefetched. */
  invalidate(): Promise<Route> {
    return this.#parts.navigator.refresh(false);
  }

  resolve<Path extends string>(to: RouteLocationInput<Path>): Route {
    return this.#parts.resolver.resolve(to as RouteLocationInput, RouteType.push);
  }
  resolveLink(props: RouterLinkProps): RouterLinkResolved {
    return resolveLink(this.#parts, props);
  }
  isRouteMatched(route: Route, type: RouteMatchType = 'include'): boolean {
    return isRouteMatched(this.route, route, type);
  }
  /** Loads a location's code and data ahead of time. Never rejects: the navigation will say. */
  async prefetch(to: RouteLocationInput): Promise<void> {
    await this.#parts.navigator.prefetch(to).catch(ignore);
  }

  beforeEach(guard: RouteConfirmHook): () => void {
    return this.#parts.guards.beforeEach.add(guard);
  }
  beforeResolve(guard: RouteConfirmHook): () => void {
    return this.#parts.guards.beforeResolve.add(guard);
  }
  afterEach(hook: RouteNotifyHook): () => void {
    return this.#parts.guards.afterEach.add(hook);
  }
  /** Hears of errors in guards, imports, loaders and apps. */
  onError(hook: RouteErrorHook): () => void {
    return this.#parts.reporter.hooks.add(hook);
  }
  /** Hears of every change of `route` or `pending`. */
  subscribe(listener: () => void): () => void {
    return this.#parts.progress.listeners.add(listener);
  }

  /** Adds a route to this router alone. It replaces one of the same name. */
  addRoute(route: RouteConfig): () => void;
  addRoute(parentName: string, route: RouteConfig): () => void;
  addRoute(first: string | RouteConfig, second?: RouteConfig): () => void {
    const { matcher } = this.#parts;
    if (second) return matcher.add(second, matcher.require(first as string));
    return matcher.add(first as RouteConfig);
  }
  removeRoute(name: string): void {
    const { matcher } = this.#parts;
    matcher.remove(matcher.named(name));
  }
  hasRoute(name: string): boolean {
    return !!this.#parts.matcher.named(name);
  }
  getRoutes(): RouteParsedConfig[] {
    return this.#parts.matcher.entries().map((entry) => entry.record);
  }

  /** Opens a layer, and resolves once it shows. `promise` resolves when it closes. */
  async createLayer(
    to: RouteLocationInput,
  ): Promise<{ promise: Promise<RouteLayerResult>; router: Router }> {
    const { openLayer } = await import('./browser/layer.ts');
    const below = this.#parts;
    return openLayer(below, to, (options, layer) => {
      const own: LayerOptions = { ...options, [OPENING]: { layer, below } };
      return new Router(own).#parts;
    });
  }
  /** Opens a route over the page, and resolves when it closes. */
  async pushLayer<Data = unknown>(to: RouteLocationInput): Promise<RouteLayerResult<Data>> {
    let closed: Promise<RouteLayerResult> | undefined;
    const route = await this.#parts.navigator.navigate(to, RouteType.pushLayer, {
      open: async ({ url, state, layer }) => {
        closed = (await this.createLayer({ url, state, layer })).promise;
      },
    });
    return (closed ?? { type: 'close', route, data: route.handleResult }) as RouteLayerResult<Data>;
  }
  /** Closes this router's layer: with data as `success`, without as `close`. */
  closeLayer(data?: unknown): void {
    this.#parts.opening?.layer.close(data);
  }

  /** The whole content of the root element. A failed app gives its error view, or throws. */
  async renderToString(throwError = false): Promise<string> {
    return (await this.#renderer.page({ complete: true }, throwError)).html;
  }
  /** The content of the root element that is ready now, and a stream of the rest. */
  renderToStream(options: RenderOptions = {}): Promise<RenderResult> {
    return this.#renderer.page(options);
  }
  /** The title, meta and link tags of the matched routes. */
  renderHead(): string {
    return this.#renderer.head();
  }
  /** The loader data as a script tag, for a page whose app is rendered by hand. */
  renderData(options: RenderOptions = {}): Promise<string> {
    return this.#renderer.data(options);
  }

  /** Cancels the navigation under way, closes layers, unmounts apps and stops listening. */
  destroy(): void {
    const { progress, stage } = this.#parts;
    progress.destroy();
    stage.clear();
    this.closeLayer();
    if (pageRouter === this) pageRouter = undefined;
  }

  get #renderer(): Renderer {
    this.#madeRenderer ??= createRenderer(this.#parts);
    return this.#madeRenderer;
  }
}

/**
 * For adapters: the view of the app that is being made, or else the router's root view, which the
 * caller then renders itself. Without an argument, the router is the page's.
 */
export function getAppView(router: Router): AppView;
export function getAppView(router?: Router): AppView | undefined;
export function getAppView(router = viewBeingCalled()?.router ?? pageRouter): AppView | undefined {
  return router && partsOf(router).stage.claim();
}
