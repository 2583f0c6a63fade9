import { stampOf } from '../history/stamp.ts';
import type { Route } from '../matcher/route.ts';
import { ignore } from '../platform.ts';
import type { Router } from '../router.ts';
import type { RouteLocation } from '../types/location.ts';
import type { GuestMove, GuestMoveOptions } from './types.ts';

/** The param that takes all of a path below the base. */
export const REST = 'guestPath';

/** The part of a route's path that comes before the guest's own. */
export function baseOf({ url, paramsArray }: Route): string {
  const segments = url.pathname.split('/');
  segments.length -= paramsArray[REST]?.length ?? 0;
  return segments.join('/').replace(/\/$/, '');
}

/** Translates between one router's routes and the paths of a guest. */
export class Moves<Detail> {
  readonly #router: Router;
  readonly #base: string;
  /** By a location's `confirm`, which reaches its route and no route that it is redirected to. */
  readonly #details = new WeakMap<object, Detail | undefined>();
  /** That of the entry on view, in the browser's history. */
  #position = 0;

  constructor(router: Router, base: string) {
    this.#router = router;
    this.#base = base;
  }

  locationOf(to: string, options: GuestMoveOptions<Detail> = {}): RouteLocation {
    const here = this.#router.route.url;
    // Joined as text, so that `//host` stays a path.
    const url = new URL(to[0] === '/' ? here.origin + this.#base + to : to, here);
    // Apps keep filters in the query, and their own routers do not scroll for those.
    const staysOnPage = url.pathname === here.pathname && [here.hash, ''].includes(url.hash);
    const { state, detail, keepScrollPosition = staysOnPage } = options;
    const confirm = (): void => {};
    this.#details.set(confirm, detail);
    return { url, state, keepScrollPosition, confirm };
  }

  moveTo(route: Route, isFirstLoad = false): GuestMove<Detail> {
    const { pathname, search, hash } = route.url;
    const isBelow = `${pathname}/`.startsWith(`${this.#base}/`);
    const isPop = isFirstLoad || !/^(push|re)/.test(route.type);
    const delta = this.#currentPosition() - this.#position;
    return {
      path: (isBelow ? pathname.slice(this.#base.length) || '/' : pathname) + search + hash,
      type: isPop ? 'pop' : route.isPush ? 'push' : 'replace',
      route,
      detail: this.#details.get(route.confirm ?? route),
      retry: () => void this.#repeat(route, isPop ? delta : 0).catch(ignore),
    };
  }

  /** The current entry is now the one on view. */
  settle(): void {
    this.#position = this.#currentPosition();
  }

  #currentPosition(): number {
    return this.#router.mode === 'history' ? (stampOf()?.[0] ?? 0) : 0;
  }

  #repeat(
    { type, url, state, keepScrollPosition, confirm }: Route,
    delta: number,
  ): Promise<unknown> {
    if (delta) return this.#router.go(delta);
    // A memory router shows no positions, but names its steps.
    if (type === 'back' || type === 'forward') return this.#router[type]();
    const verb = type === 'push' || type === 'replaceWindow' ? type : 'replace';
    return this.#router[verb]({ url, state, keepScrollPosition, confirm });
  }
}
