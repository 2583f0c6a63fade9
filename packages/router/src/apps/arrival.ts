import type { Deferrals } from '../data/deferred.ts';
import {
  findPayload,
  type Handover,
  type HandoverListener,
  takeHandover,
} from '../data/handover.ts';
import type { Page } from '../data/page.ts';
import type { Route } from '../matcher/route.ts';
import { removeServedNodes } from './served-nodes.ts';

/** The HTML that the document came with: whether apps can hydrate it, and what is still to come. */
export class Arrival implements HandoverListener {
  readonly #deferrals: Deferrals;
  readonly #onFailure: (page: Page) => void;
  #handover?: Handover;
  /** `hydrating`: the document's HTML shows the page on view. `over`: it no longer does. */
  #phase: 'unread' | 'hydrating' | 'over' = 'unread';
  #waiting: (() => void)[] = [];
  readonly #carried = new Map<string, unknown>();
  readonly #onLater = new Map<string, ((value: never) => void) | undefined>();

  /** `onFailure` hears if a late part of the server's page fails. */
  constructor(deferrals: Deferrals, onFailure: (page: Page) => void) {
    this.#deferrals = deferrals;
    this.#onFailure = onFailure;
  }

  /** Undefined if an app was rendered by hand, or nothing was. */
  get handover(): Handover | undefined {
    const script = !this.#handover && findPayload();
    if (script) this.#handover = takeHandover(script, this.#deferrals, this);
    return this.#handover;
  }

  get isHydrating(): boolean {
    return this.#phase === 'hydrating';
  }

  /** For the first page. With no handover, an app mounted by hand decides whether to hydrate. */
  beginHydrating(page: Page): void {
    this.#phase = (this.handover?.shows(page) ?? true) ? 'hydrating' : 'over';
    if (this.#phase === 'over') removeServedNodes('a');
  }

  endHydrating(): void {
    this.#phase = 'over';
  }

  /** The value that the server's run of an app carried, for its run in the same page here. */
  receive(name: string, route: Route, onLater?: (value: never) => void): unknown {
    if (this.#phase === 'over' || !this.handover?.isFor(route)) return undefined;
    this.#onLater.set(name, onLater);
    return this.#carried.get(name);
  }

  /** Calls back once, when more of the response has come or there is no use in waiting. */
  waitForMore(callback: () => void): void {
    this.#waiting.push(callback);
  }

  carried(name: string, value: unknown): void {
    this.#carried.set(name, value);
    this.#onLater.get(name)?.(value as never);
  }

  more(failed?: Page): void {
    if (failed) this.#onFailure(failed);
    for (const callback of this.#waiting.splice(0)) callback();
  }
}
