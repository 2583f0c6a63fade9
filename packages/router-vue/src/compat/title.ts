import type { RouteHead } from '@esmx/router';

/** Apps set the document's title in a guard, and the hub would write its own over it. */
export class GuardTitle {
  #state: 'away' | 'watching' | 'set by the app' = 'away';
  #before = '';
  #staysOnPage = false;

  /** The app's guards are about to run, for the document's own router. */
  watch(staysOnPage: boolean): void {
    this.#staysOnPage = staysOnPage;
    if (this.#state === 'set by the app') return;
    this.#state = 'watching';
    this.#before = document.title;
  }

  forget(): void {
    this.#state = 'away';
    this.#staysOnPage = false;
  }

  /** The app's title as the route's own, once it has set one. */
  head(): RouteHead | undefined {
    if (this.#state === 'watching' && document.title !== this.#before) {
      this.#state = 'set by the app';
    }
    // A page that sets its title as it mounts does not set it again for a new query.
    const isOfApp = this.#state === 'set by the app' || this.#staysOnPage;
    return isOfApp ? { title: document.title } : undefined;
  }
}
