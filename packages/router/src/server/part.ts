import { errorHtml } from '../apps/error-view.ts';
import { RouteView } from '../apps/route-view.ts';
import type { View } from '../apps/view.ts';
import { isThenable } from '../platform.ts';
import type { ViewState } from '../types/app.ts';
import { AppRender, type Rendered } from './app-render.ts';
import { findMarked } from './html.ts';
import type { Job } from './job.ts';
import { GRACE } from './waits.ts';

interface Outlet {
  /** Where its content goes in the HTML of the app around it. */
  readonly offset: number;
  readonly part: Part;
}

/** The HTML of one app. It leaves its outlets empty, and the parts in them render side by side. */
export class Part {
  readonly view: View;
  readonly #job: Job;
  readonly #rendering: Promise<void>;
  #isWhole = false;
  #own?: Rendered;
  #outlets: Outlet[] = [];
  /** Called when the app's own HTML is there and parts in it are not. */
  #onOwnHtml?: () => void;
  /** The text of the last error. Each attempt leaves out one more level, and may meet it again. */
  #reported?: string;

  /** With `section`, it stands for that piece of the app, which has been rendered already. */
  constructor(job: Job, view: View, section?: Rendered) {
    this.#job = job;
    this.view = view;
    this.#rendering = section ? this.#complete(section) : this.#render();
  }

  /** Undefined until the app itself has rendered. */
  get own(): Rendered | undefined {
    return this.#own;
  }

  /** Undefined once this part and all in it have rendered. Never rejects. */
  get pending(): Promise<void> | undefined {
    return this.#isWhole ? undefined : this.#rendering;
  }

  /** Resolves when the part is whole or, unless it must be `complete`, soon after its own HTML is. */
  ready(complete = false): Promise<void> {
    if (complete) return this.#rendering;
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      // Named first: V8 puts a function literal that is assigned to a property in the old generation.
      const startGrace = (): void => {
        clearTimeout(timer);
        timer = setTimeout(() => this.#own && resolve(), GRACE);
      };
      this.#onOwnHtml = startGrace;
      if (this.#own) startGrace();
      this.#rendering.then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  /** The HTML so far. `visit` hears of each part; one that is not ready leaves a placeholder. */
  assemble(visit?: (part: Part) => void): string {
    const html = this.#own?.html;
    visit?.(this);
    if (html === undefined) return `<template data-esmx-await="${this.view.id}pending"></template>`;
    let whole = '';
    let from = 0;
    for (const { offset, part } of this.#outlets) {
      whole += `${html.slice(from, offset)}<div data-esmx-id="${part.view.id}">${part.assemble(visit)}</div>`;
      from = offset;
    }
    return whole + html.slice(from);
  }

  async #render(): Promise<void> {
    const { view } = this;
    while (!view.isDropped && !this.#job.deadline.isStopped) {
      const { state } = view;
      const app = new AppRender(this.#job, view);
      this.#own = undefined;
      try {
        const own = app.render();
        this.#open(isThenable(own) ? await this.#job.deadline.limit(own) : own);
      } catch (error) {
        app.discard();
        if (this.#recover(error, state)) continue;
        break;
      }
      const inside = this.#waitForOutlets();
      if (inside) await inside;
      this.#isWhole = this.#stillShows(state);
      if (this.#isWhole) return;
      app.discard();
    }
    this.#outlets = [];
    this.#own = { html: errorHtml(500), inner: [] };
    this.#isWhole = true;
  }

  async #complete(section: Rendered): Promise<void> {
    this.#open(section);
    await this.#waitForOutlets();
    this.#isWhole = true;
  }

  /** Takes the app's HTML, and starts the parts in its outlets. */
  #open(own: Rendered): void {
    const marked = own.inner.length ? findMarked(own.html, 'data-esmx-app') : [];
    this.#outlets = marked.flatMap(({ value, inside }) => {
      const view = own.inner.find(({ id }) => id === value);
      return view ? { offset: inside, part: new Part(this.#job, view) } : [];
    });
    this.#own = own;
  }

  #waitForOutlets(): Promise<unknown> | undefined {
    const waiting = this.#outlets.flatMap(({ part }) => part.pending ?? []);
    if (!waiting.length) return undefined;
    this.#onOwnHtml?.();
    return Promise.all(waiting);
  }

  /** A failure inside can move the error view into this app, for as long as that is not sent. */
  #stillShows({ slots }: ViewState): boolean {
    return this.#job.hasLeft || this.view.state.slots.at(-1)?.key === slots.at(-1)?.key;
  }

  /** Says whether the app has been given an error view to try in place of what threw. */
  #recover(error: unknown, tried: ViewState): boolean {
    if (this.#job.deadline.isStopped) return false;
    if (this.#reported !== `${error}`) this.#job.fail(error, this.view);
    this.#reported = `${error}`;
    if (this.view instanceof RouteView) this.view.breakDown(error);
    return this.view.state !== tried;
  }
}
