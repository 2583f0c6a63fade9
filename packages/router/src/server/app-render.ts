import type { View } from '../apps/view.ts';
import { inBrowser, isThenable } from '../platform.ts';
import type { RouterMicroAppOptions } from '../types/app.ts';
import type { Job } from './job.ts';
import { isWatched, watchApp } from './observers.ts';
import type { Extras } from './outbox.ts';

/** An app's HTML, with its outlets empty. */
export interface Rendered {
  readonly html: string;
  /** The apps that may have an outlet in it: widgets, and that of a child route. */
  readonly inner: readonly View[];
  readonly extras?: Extras;
  /** Renders it again, for a section whose data has come. */
  readonly app?: AppRender;
}

/** One app on the server. It is made once, so a second render finds the caches of the first. */
export class AppRender {
  readonly #job: Job;
  readonly #view: View;
  #app?: RouterMicroAppOptions;

  constructor(job: Job, view: View) {
    this.#job = job;
    this.#view = view;
    // With a document, as in a unit test, the same view may be mounted next and need its handlers.
    if (!inBrowser()) view.anchorAttributes = job.anchors.attributesOf;
  }

  /** Gives a promise only if there is something to wait for. */
  render(): Rendered | Promise<Rendered> {
    return isWatched() ? this.#watch() : this.#start();
  }

  /** Forgets what the app has handed over, since its HTML will not be sent. */
  discard(): void {
    this.#job.exchange?.findOutbox(this.#view)?.clear();
  }

  #watch(): Rendered | Promise<Rendered> {
    return watchApp(
      () => this.#job.cluesOf(this.#view),
      () => this.#start(),
    );
  }

  #start(): Rendered | Promise<Rendered> {
    const app = this.#app ?? this.#view.create();
    return isThenable(app) ? app.then((loaded) => this.#render(loaded)) : this.#render(app);
  }

  #render(app: RouterMicroAppOptions): Rendered | Promise<Rendered> {
    this.#app = app;
    const html = app.renderToString?.() ?? '';
    return isThenable(html) ? html.then((text) => this.#finish(text)) : this.#finish(html);
  }

  #finish(html: string): Rendered | Promise<Rendered> {
    const outbox = this.#job.exchange?.findOutbox(this.#view);
    const child = this.#view.state.slots.at(-1)?.app;
    const inner = [...(outbox?.widgets ?? []), ...(child ? [child] : [])] as View[];
    if (!outbox?.hasExtras) return { html, inner, app: this };
    const collecting = outbox.collect(this.#job.options.nonce);
    return collecting.then((extras) => ({ html, inner, extras, app: this }));
  }
}
