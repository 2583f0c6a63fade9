import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { RouterMicroApp } from './app.ts';
import type { RouteConfig } from './config.ts';
import type { RouterLinkProps, RouterLinkResolved } from './link.ts';
import type { RouteHandleHook } from './location.ts';

export enum RouterMode {
  history = 'history',
  memory = 'memory',
}

// biome-ignore lint/suspicious/noExplicitAny: applications put anything here and read it untyped
export type RouterContext = Record<string | symbol, any>;

export interface ScrollPosition {
  left: number;
  top: number;
}

export interface ScrollTarget extends ScrollToOptions {
  /** An element, a selector or a hash. `top` and `left` then give the room to leave before it. */
  el?: string | Element | null;
  /** More room to leave. */
  offset?: Partial<ScrollPosition>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: returning nothing leaves the scroll alone
type ScrollResult = ScrollTarget | false | null | void;

export type RouterScrollBehavior = (
  to: Route,
  from: Route,
  savedPosition: ScrollPosition | null,
) => ScrollResult | Promise<ScrollResult>;

export interface RouterOptions {
  routes?: readonly RouteConfig[];
  /** Default: `history` in a browser, `memory` elsewhere. */
  mode?: RouterMode | `${RouterMode}`;
  /** A path that ends in `/` is a prefix of every route; any other gives only its origin. */
  base?: URL | string;
  /** The id of the element that apps are mounted in. Default: `'app'`. */
  appId?: string;
  /** In place of `appId`: a selector or an element. */
  root?: string | HTMLElement;
  apps?: Record<string, RouterMicroApp | undefined> | RouterMicroApp;
  /** Shared with routes and layers. */
  context?: RouterContext;
  /** This router's own; a layer starts with none. */
  data?: RouterContext;
  req?: IncomingMessage | null;
  /** Receives the status, and `Location` on a redirect. */
  res?: ServerResponse | null;
  normalizeURL?: (to: URL, from: URL | null) => URL;
  /** Handles URLs that match nothing, and window navigations. */
  fallback?: RouteHandleHook;
  /** Awaited after a page is shown and before it is scrolled. */
  nextTick?: () => unknown;
  resolveLink?: (link: RouterLinkResolved, props: RouterLinkProps) => RouterLinkResolved;
  /** Styles for the root element; in a layer's `routerOptions`, for the dialog. */
  rootStyle?: Partial<CSSStyleDeclaration> | false | null;
  /** The z-index of the first layer. Default: 10000. */
  zIndex?: number;
  /** Called when `back()` has nowhere to go. */
  handleBackBoundary?: (router: Router) => void;
  /** Called with a layer's router when it closes. */
  handleLayerClose?: (router: Router, data?: unknown) => void;
  scrollBehavior?: RouterScrollBehavior;
  /** Animates changes of page with the View Transitions API, where the browser has it. */
  viewTransition?: boolean | ((to: Route, from: Route) => boolean);
}

/** What `router.options` gives. */
export type RouterParsedOptions = Readonly<
  RouterOptions & Pick<Router, 'mode' | 'base' | 'appId' | 'context' | 'data' | 'req' | 'res'>
>;

/** The options of a layer's own router. */
export type RouterLayerOptions = RouterOptions;

export interface RenderOptions {
  /** Put on every script and style tag. */
  nonce?: string;
  /** Stops loaders and rendering. */
  signal?: AbortSignal;
  /** Waits for every part, so that nothing is streamed. */
  complete?: boolean;
  /** Milliseconds after which a part gets its error view. Default: what is left of the request's. */
  timeout?: number;
}

export interface RenderResult {
  /** The content of the root element. */
  html: string;
  /** Whole pieces of HTML for the end of the body; undefined when `html` is all there is. */
  stream: AsyncIterable<string> | undefined;
}
