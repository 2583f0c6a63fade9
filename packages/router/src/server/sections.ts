import type { View } from '../apps/view.ts';
import type { Tracked } from '../data/deferred.ts';
import type { AppRender, Rendered } from './app-render.ts';
import { cutOut, findMarked } from './html.ts';
import type { Job } from './job.ts';
import { Part } from './part.ts';

/** The sections that waited for one promise. There are none if the app failed to render them. */
export interface Arrived {
  readonly tracked: Tracked;
  readonly parts: Part[];
}

/**
 * The `Await` sections of one app. A section needs the context of its app, so the app renders
 * again and the section is cut out. Those renders take turns, and each serves all that is due: a
 * library writes a style once, into whichever render meets it first.
 */
export class Sections {
  readonly #job: Job;
  readonly #view: View;
  readonly #app: AppRender;
  readonly #waiting = new Map<Tracked, (arrived: Arrived) => void>();
  #turn: Promise<void> = Promise.resolve();

  constructor(job: Job, view: View, app: AppRender) {
    this.#job = job;
    this.#view = view;
    this.#app = app;
  }

  /** Undefined if that promise is expected already. */
  expect(tracked: Tracked): Promise<Arrived> | undefined {
    if (this.#waiting.has(tracked)) return undefined;
    tracked.settled.then(() => {
      this.#turn = this.#turn.then(() => this.#renderDue());
    });
    return new Promise((resolve) => this.#waiting.set(tracked, resolve));
  }

  async #renderDue(): Promise<void> {
    const isDue = ({ status }: Tracked): boolean => status !== 'pending';
    if (![...this.#waiting.keys()].some(isDue)) return;
    const due = [...this.#waiting.keys()].filter(isDue);
    const whole = await this.#renderAgain();
    const marked = findMarked(whole?.html ?? '', 'data-esmx-await');
    // What the render gave besides its HTML travels with the first section.
    let extras = whole?.extras;
    for (const [tracked, resolve] of this.#waiting) {
      const own = marked.filter(
        ({ value }) => isDue(tracked) && value === tracked.id + tracked.status,
      );
      // One that settled during the render may be in it all the same.
      if (!own.length && !due.includes(tracked)) continue;
      const parts = own.map((section) => {
        const html = cutOut((whole as Rendered).html, section);
        const part = new Part(this.#job, this.#view, { ...(whole as Rendered), html, extras });
        extras = undefined;
        return part;
      });
      this.#waiting.delete(tracked);
      Promise.all(parts.map((part) => part.pending)).then(() => resolve({ tracked, parts }));
    }
  }

  async #renderAgain(): Promise<Rendered | undefined> {
    const { deadline } = this.#job;
    try {
      if (deadline.isStopped) return undefined;
      return await deadline.limit(Promise.resolve(this.#app.render()));
    } catch (error) {
      // The browser renders the section from its data, and shows its own error view if it must.
      if (!deadline.isStopped) this.#job.fail(error, this.#view);
      return undefined;
    }
  }
}
