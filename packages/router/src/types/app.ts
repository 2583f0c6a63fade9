import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { RouteErrorProps, RouteParsedConfig } from './config.ts';
import type { AnchorAttributes, RouterLinkProps } from './link.ts';

/** A running app. The router calls these; `el` belongs to the app until `unmount`. */
export interface RouterMicroAppOptions {
  mount(el: HTMLElement): unknown;
  /** Called in place of `mount` when `el` holds what `renderToString` gave. */
  hydration?(el: HTMLElement): unknown;
  unmount(): void;
  renderToString?(): string | Promise<string>;
}

/** Makes an app: once per request on the server, once per mount in the browser. */
export interface RouterMicroApp {
  (router: Router, view: AppView): RouterMicroAppOptions;
  /**
   * Tells the router which `component` values are really `() => import(…)`. If one then gives no
   * promise, the router asks again, with `{ result }`.
   */
  isLazy?: (component: unknown, call?: { result?: unknown }) => boolean;
  /** Runs each guard and loader of the app's routes, with the view that the app has or will get. */
  around?: <Result>(run: () => Result, view: AppView) => Result;
}

export type RouterMicroAppCallback = RouterMicroApp;

/** What one level of an app's nested views shows: a component, or another app. */
export interface ViewSlot {
  /** Changes when the slot must be made anew. */
  readonly key: number;
  readonly record?: RouteParsedConfig;
  readonly component?: unknown;
  /** Set when `component` is an `errorComponent`. */
  readonly props?: RouteErrorProps;
  /** The result of the record's loader. */
  readonly data?: unknown;
  /** Render `<div data-esmx-app={app.id}>`, empty, and hand the element to `app.attach`. */
  readonly app?: AppView;
}

/** An immutable snapshot of what an app shows. */
export interface ViewState {
  readonly route: Route;
  /** The app's own part of the matched routes, outermost first. */
  readonly slots: readonly ViewSlot[];
  /** The props of an app that `MicroApp` placed. */
  readonly props?: object;
}

export type DeferredStatus = 'pending' | 'fulfilled' | 'rejected';

/** The progress of a promise that a loader left unawaited. */
export interface Deferred {
  /** Render the section in `<div data-esmx-await={id + status}>`, so that it can be streamed. */
  readonly id: string;
  readonly status: DeferredStatus;
  /** The status that the server's HTML shows: hydrate with this one. */
  readonly serverStatus: DeferredStatus;
  readonly value: unknown;
  /** Resolves once `status` is final. Never rejects. */
  readonly settled: Promise<void>;
}

export interface EmbedOptions {
  /** A key of the router's `apps`, or a factory. */
  app?: string | RouterMicroApp;
  /** In place of `app`: loads a module whose default export is the factory. */
  lazy?: () => Promise<{ default: RouterMicroApp }>;
  props?: object;
  /** `false`: the server neither imports nor runs the app. */
  ssr?: boolean;
  /** With `ssr: false`: the HTML that stands in its place until it has loaded. It is not escaped. */
  placeholder?: string;
}

/** An app's place in the page. Its functions are bound. */
export interface AppView {
  readonly router: Router;
  /** Unique in the page, and the same on the server and when hydrating. */
  readonly id: string;
  /** Unique to this object. */
  readonly key: number;
  readonly state: ViewState;
  /** The state to hydrate with: that of the server, which never sees the hash. */
  readonly serverState: ViewState;
  /** False until the router's first navigation has ended. */
  readonly ready: boolean;
  /** On the server: aborted when nobody waits for the HTML any more. */
  readonly signal: AbortSignal;
  /** As `RouterMicroApp.isLazy`, for an app that was mounted by hand. */
  isLazy?: RouterMicroApp['isLazy'];
  /** Called whenever `router.route` is read, so that a reactive framework can depend on it. */
  track?: () => unknown;
  /**
   * There while the router renders the app to HTML. Gives a link's attributes much faster than
   * `resolveLink`, or undefined if the link is no `<a>`.
   */
  anchorAttributes?: (props: RouterLinkProps) => AnchorAttributes | undefined;
  /** The page's CSP nonce. On the server it is known once rendering has begun. */
  readonly nonce: string | undefined;
  subscribe(listener: () => void): () => void;
  /** Runs the app in an element, or stops it on `null`. Fits a `ref` callback. */
  attach(el: Element | null): void;
  /** Reports a render error in the slot at `depth` (default: the innermost; -1: the app itself). */
  fail(error: unknown, depth?: number): void;
  /** Tells `onError` of an error that the app has got over by itself. */
  report(error: unknown): void;
  /** On the server: calls `render` after the app has rendered, and puts its HTML in the head. */
  head(render: (nonce: string | undefined) => string | Promise<string>): void;
  /**
   * On the server: calls `read` after the app has rendered, and sends the value along. When
   * hydrating it returns that value. `onLater` gets those that come with streamed sections.
   */
  carry<Value>(
    key: string,
    read: () => Value | Promise<Value>,
    onLater?: (value: Value) => void,
  ): Value | undefined;
  /**
   * On the server: sends HTML that belongs in the element of a selector. When hydrating: moves the
   * next such HTML there, and returns its first node.
   */
  portal(target: string, html?: string): Node | undefined;
  /** Makes the place for another app inside this one. Render it as a slot's `app`. */
  embed(options: EmbedOptions): AppView;
  setProps(props: object | undefined): void;
  defer(value: unknown): Deferred;
}
