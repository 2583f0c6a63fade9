import type { RouteHead } from '@esmx/router';

/** Apps set the document's title in a guard, and the hub would write its own over it. */
export class GuardTitle {
  #state: 'away' | 'watching' | 'set by the app' = 'away';
  #before = '';

  /** The app's guards are about to run, for the document's own router. */
  watch(): void {
    if (this.#state === 'set by the app') return;
    this.#state = 'watching';
    this.#before = document.title;
  }

  forget(): void {
    this.#state = 'away';
  }

  /** The app's title as the route's own, once it has set one. */
  head(): RouteHead | undefined {
    if (this.#state === 'watching' && document.title !== this.#before) {
      this.#state = 'set by the app';
    }
    return this.#state === 'set by the app' ? { title: document.title } : undefined;
  }
}
