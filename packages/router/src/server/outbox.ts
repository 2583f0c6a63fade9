import { AsyncResource } from 'node:async_hooks';
import type { Outbox } from '../apps/host.ts';
import type { Carried } from '../data/payload.ts';
import type { AppView, EmbedOptions } from '../types/app.ts';
import { widgetImports } from './clues.ts';
import { encode } from './encode.ts';
import { type AppTag, tagsIn } from './head.ts';
import type { Portal } from './portals.ts';

type HeadSource = Parameters<AppView['head']>[0];

/** What one render of an app gives the page, besides its HTML. */
export interface Extras {
  readonly head: readonly AppTag[];
  readonly carried: readonly Carried[];
  readonly portals: readonly Portal[];
}

/** Keeps the async context that a function was given in, by which a store finds its own app. */
function inItsContext<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  const context = new AsyncResource('esmx.outbox');
  return (...args) => context.runInAsyncScope(work, undefined, ...args);
}

/** Keeps what one app hands over, until it has rendered. */
export class AppOutbox implements Outbox {
  readonly #id: string;
  readonly #widgets: AppView[] = [];
  #heads: HeadSource[] = [];
  #values: [key: string, read: () => unknown][] = [];
  #portals: Portal[] = [];

  constructor(id: string) {
    this.#id = id;
  }

  get widgets(): readonly AppView[] {
    return this.#widgets;
  }

  get hasExtras(): boolean {
    return this.#heads.length + this.#values.length + this.#portals.length > 0;
  }

  head(render: HeadSource): void {
    if (typeof render !== 'function') {
      throw new TypeError('view.head takes a function, to call after the app has rendered');
    }
    this.#heads.push(inItsContext(render));
  }

  carry(key: string, read: () => unknown): void {
    if (typeof read !== 'function') {
      throw new TypeError(
        'view.carry takes a key and a function, to call after the app has rendered',
      );
    }
    this.#values = [...this.#values.filter(([other]) => other !== key), [key, inItsContext(read)]];
  }

  portal(target: string, html: string): void {
    this.#portals.push({ owner: this.#id, target, html });
  }

  /** No framework's own ids have a `w` where these do, so those made from the two never meet. */
  embed(make: (id: string) => AppView, { lazy }: EmbedOptions): AppView {
    const widget = make(`${this.#id}w${this.#widgets.length}`);
    this.#widgets.push(widget);
    if (lazy) widgetImports.set(widget, lazy);
    return widget;
  }

  /** Calls the app's functions, which stay for its next render. */
  async collect(nonce: string | undefined): Promise<Extras> {
    const portals = this.#portals.splice(0);
    const head: AppTag[] = [];
    const carried: Carried[] = [];
    for (const render of this.#heads) {
      const html: unknown = (await render(nonce)) ?? '';
      if (typeof html !== 'string') {
        throw new TypeError(`The function given to view.head must return HTML, not ${typeof html}`);
      }
      head.push(...tagsIn(html, this.#id, nonce));
    }
    for (const [key, read] of this.#values) {
      carried.push([`${this.#id} ${key}`, encode(await read(), `The carried value "${key}"`)]);
    }
    return { head, carried, portals };
  }

  /** For an app that is made anew. Its widgets stay, so that no id is given twice. */
  clear(): void {
    this.#heads = [];
    this.#values = [];
    this.#portals = [];
  }
}
