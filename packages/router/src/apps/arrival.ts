import type { Deferrals } from '../data/deferred.ts';
import { findPayload, Handover } from '../data/handover.ts';
import type { Page } from '../data/page.ts';

/** The HTML that the document came with: whether apps can hydrate it, and what is still to come. */
export class Arrival {
  readonly #deferrals: Deferrals;
  #handover?: Handover;
  #isHydrating = false;
  #waiting: (() => void)[] = [];

  constructor(deferrals: Deferrals) {
    this.#deferrals = deferrals;
  }

  /** Whether a router rendered the document, as opposed to an app by hand, or nobody. */
  get isServed(): boolean {
    return !!this.#handover;
  }

  /** Whether the document's HTML shows the page on view. */
  get isHydrating(): boolean {
    return this.#isHydrating;
  }

  /** The server's data, if it rendered this page. `onFailure` hears if a late part of it fails. */
  adopt(page: Page, onFailure: (page: Page) => void): unknown[] | undefined {
    const script = !this.#handover && findPayload();
    if (script) {
      this.#handover = new Handover(script, this.#deferrals, (failed) => {
        if (failed) onFailure(failed);
        this.wake();
      });
    }
    return this.#handover?.adopt(page);
  }

  /** For the first page. With no handover, an app mounted by hand decides whether to hydrate. */
  beginHydrating(page: Page): void {
    this.#isHydrating = this.#handover?.shows(page) ?? true;
  }

  endHydrating(): void {
    this.#isHydrating = false;
  }

  /** Calls back once, when more of the response has come or there is no use in waiting. */
  waitForMore(callback: () => void): void {
    this.#waiting.push(callback);
  }

  wake(): void {
    for (const callback of this.#waiting.splice(0)) callback();
  }
}
