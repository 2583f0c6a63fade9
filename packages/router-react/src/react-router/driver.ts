import type { GuestHost, GuestMove, GuestVerdict } from '@esmx/router/guest';
import type {
  BlockerFunction,
  DataRouter,
  RouterNavigateOptions,
  RouterState,
  To,
} from 'react-router';
import { createPath } from '#react-router';
import { Front } from './front.ts';
import type { EntryState } from './location.ts';
import { StandInWindow } from './stand-in-window.ts';

/** What the app asked for, or `arrived` if its router is at the place already. */
export type Detail = { path: string; options?: RouterNavigateOptions } | 'arrived';
type Move = GuestMove<Detail>;
type Target = Parameters<BlockerFunction>[0];

const isAtRest = (state: RouterState): boolean =>
  state.initialized && state.navigation.state === 'idle';

/** React Router drops the slash that follows its basename. */
const comparable = (url: URL): string => url.pathname.replace(/\/$/, '') + url.search + url.hash;

/** Runs a data router under the hub's: each move goes to the hub first, and comes back from there. */
export class Driver {
  readonly front: Front;
  readonly #host: GuestHost<Detail>;
  readonly #window: StandInWindow;
  readonly #inner: DataRouter;
  #shown?: Move;
  /** The move that the router is working for, until the hub comes to rest. */
  #driving?: Move;
  #onState?: (state: RouterState) => void;

  constructor(host: GuestHost<Detail>, first: Move, create: (window: Window) => DataRouter) {
    this.#host = host;
    this.#window = new StandInWindow(first.route, (delta) => {
      host.router.go(delta).catch(() => {});
    });
    this.#inner = create(this.#window.asWindow());
    this.front = new Front(this.#inner, this.#ask as DataRouter['navigate']);
    this.#inner.subscribe((state, notes) => {
      this.front.hear(state, notes);
      this.#onState?.(state);
      const isOwnMove = this.front.isAhead && isAtRest(state) && !this.#driving;
      if (isOwnMove && !host.router.pending) this.#tellHub();
    });
  }

  /** The first move, for which the router has started by itself. */
  async enter(move: Move): Promise<GuestVerdict<Detail>> {
    this.#driving = move;
    if (!isAtRest(this.#inner.state)) await this.#until(isAtRest);
    return this.#verdictOn(move);
  }

  async navigate(move: Move): Promise<GuestVerdict<Detail>> {
    if (this.blocks(move)) return false;
    this.#driving = move;
    if (move.detail !== 'arrived') {
      const before = this.#inner.state.location;
      const arrival = this.#until((state) => isAtRest(state) && state.location !== before);
      if (move.type === 'pop') this.#window.pop(move.route);
      else await this.#start(move, move.detail);
      // That was not yet the end, if a revalidation has started the navigation again.
      await arrival;
    }
    return this.#verdictOn(move);
  }

  blocks(move: Move): boolean {
    return move.detail !== 'arrived' && this.front.blockers.holds(move, this.front.state.location);
  }

  show(move: Move): void {
    const hasMoved = move !== this.#shown;
    const wasInVain = !hasMoved && (this.#driving || this.front.isAhead);
    this.#shown = move;
    this.#driving = undefined;
    this.#onState = undefined;
    if (hasMoved) this.front.catchUp();
    this.front.blockers.release(hasMoved);
    if (wasInVain) this.#turnBack(move);
  }

  dispose(): void {
    this.#inner.dispose();
  }

  /** Takes the place of the router's `navigate`, for links, forms and hooks. */
  readonly #ask = async (to: To | number, options?: RouterNavigateOptions): Promise<void> => {
    if (typeof to === 'number') return this.#inner.navigate(to);
    const [target, attempt] = this.#probe(to, options);
    if (!target) return attempt;
    const { nextLocation: next, historyAction } = target;
    const { base, router } = this.#host;
    const url = router.route.url.origin + createPath(next.mask ?? next);
    await this.#host[historyAction === 'REPLACE' ? 'replace' : 'push'](url, {
      state: { usr: next.state },
      keepScrollPosition: options?.preventScrollReset || undefined,
      detail: { path: createPath(next).slice(base.length), options },
    });
  };

  /** Only the router knows where `to` leads, and it tells a blocker before it does anything. */
  #probe(to: To, options?: RouterNavigateOptions): [Target | undefined, Promise<void>] {
    let target: Target | undefined;
    this.#inner.getBlocker('esmx', (asked) => {
      target = asked;
      return true;
    });
    const attempt = this.#inner.navigate(to, options);
    this.#inner.deleteBlocker('esmx');
    return [target, attempt];
  }

  #start(move: Move, asked: Exclude<Detail, string> | undefined): Promise<void> {
    const { usr: state } = move.route.state as EntryState;
    const { path = move.path, options = { state, replace: move.type === 'replace' } } = asked ?? {};
    // One slash, and no more: two would name a host.
    return this.#inner.navigate(path.replace(/^\/*/, '/'), options);
  }

  #until(condition: (state: RouterState) => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#onState = (state) => condition(state) && resolve();
    });
  }

  #verdictOn(move: Move): GuestVerdict<Detail> {
    if (this.#host.router.pending !== move.route) return false;
    const { url, state } = this.#window;
    if (comparable(url) === comparable(move.route.url)) {
      Object.assign(move.route.state, state);
      return true;
    }
    // A redirect of the hub's keeps the kind of move, which one after an action does not.
    const keepsKind = move.type === 'pop' || move.type === this.#verb || !this.#shown;
    if (keepsKind) return { redirect: url.href, state, detail: 'arrived' };
    this.#tellHub();
    return false;
  }

  get #verb(): 'push' | 'replace' {
    const isPush = this.#inner.state.historyAction === 'PUSH' && this.front.state.initialized;
    return isPush ? 'push' : 'replace';
  }

  /** For a redirect that no move of the hub's can carry, such as a fetcher's. */
  #tellHub(): void {
    const { url, state } = this.#window;
    void this.#host[this.#verb](url.href, { state, detail: 'arrived' });
  }

  #turnBack(move: Move): void {
    this.#driving = move;
    this.#onState = (state) => {
      if (isAtRest(state)) this.#driving = undefined;
    };
    this.#window.pop(move.route);
  }
}
