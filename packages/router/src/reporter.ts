import { Hooks } from './hooks.ts';
import type { Route } from './matcher/route.ts';
import type { Router } from './router.ts';
import type { RouteErrorHook } from './types/location.ts';

/** Tells the process of an error, whoever else hears of it. */
export interface ErrorObserver {
  observeError(error: unknown): void;
}

/** Where one router's errors go: to `onError`, else to the router below a layer, else the console. */
export class Reporter {
  readonly hooks = new Hooks<RouteErrorHook>();
  readonly #router: Router;
  readonly #observer: ErrorObserver | undefined;
  readonly #below: Reporter | undefined;

  constructor(router: Router, observer?: ErrorObserver, below?: Reporter) {
    this.#router = router;
    this.#observer = observer;
    this.#below = below;
  }

  get isHeard(): boolean {
    return this.hooks.all.length > 0;
  }

  report(error: unknown, to?: Route, from?: Route | null): void {
    this.#observer?.observeError(error);
    this.tell(error, to, from);
  }

  /** For an error that has broken nothing. */
  tell(error: unknown, to = this.#router.route, from: Route | null = null): void {
    if (this.isHeard) this.hooks.emit(error, to, from);
    else if (this.#below) this.#below.tell(error, to, from);
    else console.error(error);
  }
}
