import { isTakenOver } from '../apps/served-nodes.ts';
import type { Route } from '../matcher/route.ts';
import type { Router } from '../router.ts';
import type { AppView } from '../types/app.ts';
import type { RouteHead } from '../types/config.ts';
import type { RouteConfirmResult } from '../types/location.ts';
import { baseOf, Moves } from './moves.ts';
import type { Guest, GuestFactory, GuestHost, GuestMove, GuestVerdict } from './types.ts';

/** One guest, from the visitor's entering its base to their leaving it. */
export class Visit<Detail> {
  readonly view: AppView;
  readonly base: string;
  readonly guest: Guest<Detail>;
  readonly #router: Router;
  readonly #moves: Moves<Detail>;
  readonly #titleBefore: string | undefined;
  /** The newest move that the guest has let pass, and the one on view. */
  #accepted?: GuestMove<Detail>;
  #shown?: GuestMove<Detail>;
  #hasMovedOn = false;
  #head?: RouteHead;
  #onShown?: () => void;

  constructor(factory: GuestFactory<Detail>, view: AppView, route: Route) {
    const { router } = view;
    this.view = view;
    this.base = baseOf(route);
    this.#router = router;
    this.#moves = new Moves(router, this.base);
    this.#titleBefore = router.mode === 'history' ? document.title : undefined;
    const go =
      (verb: 'push' | 'replace'): GuestHost<Detail>['push'] =>
      (to, options) =>
        // Whatever went wrong has been told to `onError`.
        router[verb](this.#moves.locationOf(to, options)).catch(() => undefined);
    this.guest = factory({
      router,
      view,
      base: this.base,
      push: go('push'),
      replace: go('replace'),
    });
  }

  get hasPage(): boolean {
    return !!this.#shown;
  }

  async navigate(route: Route, isFirstLoad?: boolean): Promise<RouteConfirmResult> {
    const move = this.#moves.moveTo(route, isFirstLoad);
    const result = this.#resultOf(await this.guest.navigate?.(move));
    const isCurrent = route === (this.#router.pending ?? this.#router.route);
    if (result === true && (isCurrent || isFirstLoad)) this.#accepted = move;
    return result;
  }

  async leave(route: Route): Promise<RouteConfirmResult> {
    return !this.hasPage || this.#resultOf(await this.guest.leave?.(this.#moves.moveTo(route)));
  }

  /** For when the hub has no navigation under way, and is at one of the guest's pages. */
  rest(route = this.#router.route): void {
    if (this.#accepted?.route === route && this.#accepted !== this.#shown) {
      this.#hasMovedOn = this.hasPage;
      this.#shown = this.#accepted;
      this.#moves.settle();
    }
    if (!this.#shown) return;
    this.guest.show?.(this.#shown);
    this.#onShown?.();
  }

  /**
   * Brings the guest to the page that the hub shows already, as on a first load or a retry. Says
   * whether it has come to that page, and to no other.
   */
  async catchUp(): Promise<boolean> {
    const { route } = this.#router;
    // The visitor may move on first, and a guest need not answer for a move that was overtaken.
    const movedOn = new Promise<false>((resolve) => {
      this.#onShown = () => resolve(false);
    });
    const result = await Promise.race([this.navigate(route, true), movedOn]);
    if (result === true) this.rest(route);
    else if (typeof result === 'object') await this.#router.replace(result).catch(() => {});
    return this.#shown?.route === route;
  }

  /** The hub would write its own title over one that the app has set. */
  head(): RouteHead | undefined {
    if (this.#titleBefore === undefined) return undefined;
    const shown = document.head.querySelector('title');
    // A component's own `<title>` goes with that component, and must leave no copy behind.
    if (shown && isTakenOver(shown)) return this.#head;
    const isOfApp = this.#hasMovedOn || document.title !== this.#titleBefore;
    this.#head = isOfApp ? { title: document.title } : undefined;
    return this.#head;
  }

  #resultOf(verdict: GuestVerdict<Detail>): RouteConfirmResult {
    if (typeof verdict !== 'object') return verdict !== false;
    const { redirect, statusCode, ...options } = verdict;
    return { ...this.#moves.locationOf(redirect, options), statusCode };
  }
}
