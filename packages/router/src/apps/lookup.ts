// Views are handed down as arguments. This file is for the public `getAppView` alone, whose callers
// stand where none can reach: in a framework's own `mount`, or in a render that it has put off.
import type { AppView } from '../types/app.ts';

let calledView: AppView | undefined;

/** The view whose app is running right now, on whichever router. */
export const viewBeingCalled = (): AppView | undefined => calledView;

/** Remembers which of one router's apps was called last. */
export class Lookup {
  #last?: AppView;

  get last(): AppView | undefined {
    return this.#last;
  }

  call<Result>(view: AppView, work: () => Result): Result {
    const outer = calledView;
    this.#last = view;
    calledView = view;
    try {
      return work();
    } finally {
      calledView = outer;
    }
  }

  forget(view: AppView): void {
    if (this.#last === view) this.#last = undefined;
  }
}
