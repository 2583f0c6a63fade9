import { errorHtml } from '../apps/error-view.ts';
import type { View } from '../apps/view.ts';
import { isThenable, report } from '../core.ts';
import { findMarked } from './html.ts';
import type { Job } from './job.ts';

type Outlet = [offset: number, part: Part];

/** The HTML of one app. It leaves its outlets empty, and the parts in them render side by side. */
export class Part {
  readonly view: View;
  /** Undefined until the app itself has rendered. */
  html?: string;
  /** Undefined once this part and all in it have rendered. Never rejects. */
  pending?: Promise<void>;
  /** Called when `html` is set and there are parts in it to wait for. */
  onOwnHtml?: () => void;
  readonly #job: Job;
  #outlets: Outlet[] = [];

  constructor(job: Job, view: View) {
    this.#job = job;
    this.view = view;
    let done = false;
    const running = this.#render(() => {
      done = true;
      this.pending = undefined;
    });
    if (!done) this.pending = running;
  }

  async #render(finish: () => void): Promise<void> {
    const job = this.#job;
    const { view } = this;
    let reported: string | undefined;
    while (!view.dropped && !job.stopped) {
      const { state } = view;
      this.html = undefined;
      try {
        let app = view.create();
        if (isThenable(app)) app = await job.limit(app);
        let html = app.renderToString?.() ?? '';
        if (isThenable(html)) html = await job.limit(html);
        this.#outlets = this.#outletsIn(html, state.slots.at(-1)?.app as View | undefined);
        this.html = html;
      } catch (error) {
        if (job.stopped) break;
        job.thrown ??= [error];
        // Each attempt leaves out one more level, and may meet the same error again.
        if (reported !== `${error}`) report(job.core, error);
        reported = `${error}`;
        if (view.start === undefined) break;
        job.core.stage.fail(view, error, Infinity, true);
        if (view.state === state) break;
        continue;
      }
      if (this.#outlets.length) this.onOwnHtml?.();
      for (const [, part] of this.#outlets) if (part.pending) await part.pending;
      // A failure inside can move the error view into this app.
      if (job.flushed || view.state.slots.at(-1)?.key === state.slots.at(-1)?.key) return finish();
    }
    this.#outlets = [];
    this.html = errorHtml(500);
    finish();
  }

  /** Starts the parts in this one: the apps that it placed, and `next`, that of a child route. */
  #outletsIn(html: string, next: View | undefined): Outlet[] {
    const { embedded } = this.view;
    if (!embedded && !next) return [];
    return findMarked(html, 'data-esmx-app').flatMap(({ value, inside }): Outlet[] => {
      const inner = value === next?.id ? next : embedded?.get(value);
      return inner ? [[inside, new Part(this.#job, inner)]] : [];
    });
  }

  /** The HTML so far. `visit` hears of each part; one that is not ready leaves a placeholder. */
  assemble(visit?: (part: Part) => void): string {
    const { html, view } = this;
    visit?.(this);
    if (html === undefined) return `<template data-esmx-await="${view.id}pending"></template>`;
    let whole = '';
    let from = 0;
    for (const [offset, part] of this.#outlets) {
      whole += `${html.slice(from, offset)}<div data-esmx-id="${part.view.id}">${part.assemble(visit)}</div>`;
      from = offset;
    }
    return whole + html.slice(from);
  }
}
