import type { GuestHost, GuestMove, GuestVerdict } from '@esmx/router/guest';
import { scrollFor } from './scroll.ts';
import type {
  Failure,
  History,
  OnAbort,
  OnComplete,
  RawLocation,
  Route,
  VueRouter,
} from './types.ts';

/** A call of `push` or `replace`, on its way through the hub. */
export interface Call {
  /** As it was given: a named route may have params that its URL does not show. */
  readonly location: RawLocation;
  readonly onComplete?: OnComplete;
  readonly onAbort?: OnAbort;
}
type Move = GuestMove<Call>;
type Verdict = GuestVerdict<Call>;

type Redirect = (call: Call, to: Route) => void;

/** The ways in which guards can end a move. */
interface Decision {
  resolve(verdict: Verdict | Promise<Verdict>): void;
  reject: OnAbort;
  redirect: Redirect;
}

const MOST_ATTEMPTS = 8;
const FAILURES = { redirected: 2, aborted: 4, cancelled: 8, duplicated: 16 };

/** One that `isNavigationFailure` knows. */
function failure(kind: keyof typeof FAILURES, from: Route, to: Route): Failure {
  const error = new Error(`The hub's router ${kind} the navigation to "${to.fullPath}"`);
  return Object.assign(error, { _isRouter: true, type: FAILURES[kind], from, to });
}

/** A call ends once, though both routers may have a word on it. */
function callOf(location: RawLocation, onComplete?: OnComplete, onAbort?: OnAbort): Call {
  let isOver = false;
  const once =
    <Value>(callback?: (value: Value) => void) =>
    (value: Value): void => {
      if (isOver) return;
      isOver = true;
      callback?.(value);
    };
  return { location, onComplete: once(onComplete), onAbort: once(onAbort) };
}

/** Gives a router a history that touches nothing, and keeps the callbacks of the one that it had. */
function replaceHistory(router: VueRouter, base: string): History {
  const { readyCbs, readyErrorCbs, errorCbs } = router.history;
  const { history } = new (router.constructor as new (options: object) => VueRouter)({
    mode: 'abstract',
  });
  router.mode = 'history';
  router.history = Object.assign(history, { router, base, readyCbs, readyErrorCbs, errorCbs });
  return history;
}

/** Runs a router under the hub's: each move goes to the hub first, and comes back from there. */
export class Driver {
  readonly #host: GuestHost<Call>;
  readonly #router: VueRouter;
  readonly #history: History;
  /** What makes a route the current one, by the move whose guards it has passed. */
  readonly #commits = new WeakMap<Move, () => void>();
  #shown?: Move;
  /** Set while the next `push` is a guard's redirect, and no move of its own. */
  #redirect?: Redirect;

  constructor(host: GuestHost<Call>, router: VueRouter) {
    this.#host = host;
    this.#router = router;
    this.#history = Object.assign(replaceHistory(router, host.base), {
      push: (...args: Parameters<History['push']>) => this.#ask('push', callOf(...args)),
      replace: (...args: Parameters<History['push']>) => this.#ask('replace', callOf(...args)),
      go: (delta: number) => void host.router.go(delta).catch(() => {}),
      getCurrentLocation: () => this.#shown?.path ?? this.#history.current.fullPath,
    });
  }

  navigate(move: Move, call = move.detail ?? callOf(move.path), attempts = 0): Promise<Verdict> {
    const { current } = this.#history;
    const route = this.#router.match(call.location, current);
    if (route.redirectedFrom && !this.#isAt(move, route)) {
      return Promise.resolve({ redirect: route.fullPath, detail: call });
    }
    return this.#decide((decision) => {
      const redirect: Redirect = (next, to) => {
        // A guard that has added routes asks for the same URL again, which is no move of the hub's.
        const triesAgain = this.#isAt(move, to) && attempts < MOST_ATTEMPTS;
        if (triesAgain) decision.resolve(this.navigate(move, next, attempts + 1));
        else decision.redirect(next, to);
      };
      // On the way to the first page, a guard that pushes has nothing else in mind.
      if (!this.#shown) this.#redirect = redirect;
      this.#confirm(move, call, { ...decision, redirect });
    });
  }

  /** The guards that any route runs on its way out, with a target that matches no route. */
  leave(move: Move): Promise<Verdict> {
    const { fullPath, path, hash, query } = move.route;
    const to = { fullPath, path, hash, query, params: {}, meta: {}, matched: [] };
    // Without the router's global guards, which would send a stranger's page to their own sign-in.
    const outside: History = Object.assign(Object.create(this.#history), {
      router: { beforeHooks: [], resolveHooks: [] },
    });
    return this.#decide((decision) =>
      outside.confirmTransition(to, () => decision.resolve(true), this.#onAbort(decision)),
    );
  }

  show(move: Move): void {
    this.#shown = move;
    const commit = this.#commits.get(move);
    this.#commits.delete(move);
    commit?.();
  }

  #ask(verb: 'push' | 'replace', call: Call): void {
    const from = this.#history.current;
    const to = this.#router.match(call.location, from);
    const redirect = this.#redirect;
    this.#redirect = undefined;
    if (redirect) {
      redirect(call, to);
      return;
    }
    const { router } = this.#host;
    void this.#host[verb](to.fullPath, { detail: call }).then((arrival) => {
      const kind = arrival ? 'redirected' : router.pending ? 'cancelled' : 'aborted';
      call.onAbort?.(failure(kind, from, to));
    });
  }

  #decide(run: (decision: Decision) => void): Promise<Verdict> {
    return new Promise((resolve, reject) => {
      run({
        resolve,
        reject,
        redirect: (detail, to) => resolve({ redirect: to.fullPath, detail }),
      });
    });
  }

  /** Runs a transition up to its end, which is left for when the hub shows the page. */
  #confirm(move: Move, call: Call, decision: Decision): void {
    const history = this.#history;
    const { confirmTransition, current } = history;
    history.confirmTransition = (route, commit, onAbort) => {
      history.confirmTransition = confirmTransition;
      const pass = (): void => {
        this.#redirect = undefined;
        this.#commits.set(move, () => commit(route));
        move.route.statusCode = route.matched.length > 0 ? (route.meta?.statusCode ?? null) : 404;
        move.route.scrollBehavior = scrollFor(this.#router, route, current);
        decision.resolve(true);
      };
      history.confirmTransition(route, pass, onAbort);
    };
    history.transitionTo(call.location, call.onComplete, (error) => {
      call.onAbort?.(error);
      // The hub may go to the page on view again.
      if (error.type === FAILURES.duplicated && !move.detail) decision.resolve(true);
      else this.#onAbort(decision)(error);
    });
  }

  #onAbort({ resolve, reject, redirect }: Decision): OnAbort {
    return (error) => {
      const isRedirect = error._isRouter && error.type === FAILURES.redirected;
      this.#redirect = isRedirect ? redirect : undefined;
      if (!error._isRouter) reject(error);
      else if (!isRedirect) resolve(false);
    };
  }

  #isAt({ route: { url } }: Move, { fullPath }: Route): boolean {
    return new URL(url.origin + this.#host.base + fullPath).href === url.href;
  }
}
