import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { AppView, RouterMicroAppOptions } from '../types/app.ts';
import type { RouteState } from '../types/location.ts';

/** A navigation of the hub's, as a guest sees it. */
export interface GuestMove<Detail = unknown> {
  /** The path below the base, with query and hash. For a page outside the base, the whole path. */
  readonly path: string;
  /** `pop` is Back or Forward, and also a first load. */
  readonly type: 'push' | 'replace' | 'pop';
  /** The hub's route. Its `state`, `statusCode` and `scrollBehavior` may be set in `navigate`. */
  readonly route: Route;
  /** What the guest gave when it asked for this move, unless the hub has redirected it. */
  readonly detail: Detail | undefined;
  /** Makes the move again after it was refused, as when the visitor has confirmed it. */
  retry(): void;
}

export interface GuestMoveOptions<Detail = unknown> {
  state?: RouteState;
  /** Default: whether only the query changes. */
  keepScrollPosition?: boolean;
  detail?: Detail;
}

export interface GuestRedirect<Detail = unknown> extends GuestMoveOptions<Detail> {
  /** A path below the base, or a whole URL. */
  redirect: string;
  statusCode?: number;
}

/** Nothing or `true` lets the move go on, and `false` refuses it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a guest need not return anything
export type GuestVerdict<Detail = unknown> = void | boolean | GuestRedirect<Detail>;

/** The hub, as a guest sees it. Its functions are bound. */
export interface GuestHost<Detail = unknown> {
  readonly router: Router;
  readonly view: AppView;
  /** The start of all the guest's paths, such as `/orders`. Empty at the root of a site. */
  readonly base: string;
  /**
   * Asks the hub to go to a path below the base, or to a whole URL. Resolves to the route that it
   * came to, or to undefined if it was refused or overtaken.
   */
  push(to: string, options?: GuestMoveOptions<Detail>): Promise<Route | undefined>;
  replace(to: string, options?: GuestMoveOptions<Detail>): Promise<Route | undefined>;
}

/** An app with a router of its own. `unmount` ends it, also if it has never been mounted. */
export interface Guest<Detail = unknown> extends RouterMicroAppOptions {
  /** Runs its guards and loaders for a move, once the hub's have passed. It comes before a mount. */
  navigate?(move: GuestMove<Detail>): GuestVerdict<Detail> | Promise<GuestVerdict<Detail>>;
  /** The hub has come to rest at this move's page. After a refusal, it is the same move again. */
  show?(move: GuestMove<Detail>): void;
  /** As `navigate`, for a move to a page that is not the guest's. */
  leave?(move: GuestMove<Detail>): GuestVerdict<Detail> | Promise<GuestVerdict<Detail>>;
}

export type GuestFactory<Detail = unknown> = (host: GuestHost<Detail>) => Guest<Detail>;
