import type { Message } from '../data/payload.ts';
import { Annex } from './annex.ts';
import type { AppRender, Rendered } from './app-render.ts';
import { publicFailure } from './cargo.ts';
import { findMarked } from './html.ts';
import type { Job } from './job.ts';
import type { Part } from './part.ts';
import { type Content, pieceHtml } from './pieces.ts';
import { type Arrived, Sections } from './sections.ts';

/** What follows the shell: apps that were slow, and sections that waited for a promise. */
export class LateParts {
  readonly #job: Job;
  /** Pieces are built only when the reader asks for one. */
  readonly #ready: (() => string)[] = [];
  #sections?: Map<AppRender, Sections>;
  #sentTags?: Set<string>;
  #open = 0;
  #wake?: () => void;

  constructor(job: Job) {
    this.#job = job;
  }

  /** The HTML of a part that is being sent. What it leaves for later will be in the stream. */
  assemble(top: Part): Pick<Content, 'html' | 'annex'> {
    let annex: Annex | undefined;
    const html = top.assemble((part) => {
      const { own } = part;
      if (!own) return this.#expectApp(part);
      if (this.#job.cargo.promises.length) this.#expectSections(part, own);
      if (!own.extras) return;
      this.#sentTags ??= new Set();
      annex ??= new Annex(this.#sentTags);
      annex.add(own.extras);
    });
    return { html, annex };
  }

  #after<Value>(promise: Promise<Value> | undefined, piece: (value: Value) => string): void {
    this.#open++;
    Promise.resolve(promise).then((value) => {
      this.#ready.push(() => piece(value as Value));
      this.#wake?.();
    });
  }

  #expectApp(part: Part): void {
    const { page } = this.#job;
    const before = page.failure;
    this.#after(part.pending, () => {
      const content = { id: part.view.id, isApp: true, ...this.assemble(part) };
      const failure = page.failure === before ? undefined : publicFailure(page);
      return this.#piece(content, { failure });
    });
  }

  #expectSections({ view }: Part, { html, app, extras }: Rendered): void {
    if (!app) return;
    const { cargo } = this.#job;
    this.#sections ??= new Map();
    const sections = this.#sections.get(app) ?? new Sections(this.#job, view, app);
    this.#sections.set(app, sections);
    for (const { value } of findMarked(html, 'data-esmx-await')) {
      const tracked = cargo.promises.find(({ id }) => value === `${id}pending`);
      const arriving = tracked && sections.expect(tracked);
      if (!arriving) continue;
      // The browser must have the app's newer state before it renders the section by itself.
      if (extras?.carried.length) cargo.hold(tracked);
      this.#after(arriving, (arrived) => this.#sectionPieces(arrived));
    }
  }

  #sectionPieces({ tracked, parts }: Arrived): string {
    const { id } = tracked;
    const pieces = parts.map((part) => this.#piece({ id, isApp: false, ...this.assemble(part) }));
    this.#job.cargo.release(tracked);
    return pieces.join('') + this.#piece();
  }

  /** `arrival` tells the router that an app has come. */
  #piece(content?: Content, arrival?: Message): string {
    const { cargo, options } = this.#job;
    const carried = content?.annex?.carried;
    const messages = [
      ...(carried?.length ? [{ carried }] : []),
      ...cargo.takeSettled(),
      ...(arrival ? [arrival] : []),
    ];
    return pieceHtml(messages, options.nonce, content);
  }

  /** The rest of the response, or undefined if the shell was all of it. */
  stream(): AsyncIterable<string> | undefined {
    for (const tracked of this.#job.cargo.promises) {
      if (tracked.status === 'pending') this.#after(tracked.settled, () => this.#piece());
    }
    if (!this.#open) return undefined;
    const pieces = this.#pieces();
    const iterator: AsyncIterator<string> = {
      next: () => pieces.next(),
      // A generator's own `return` would queue behind a `next` that is still waiting.
      return: () => {
        this.#job.deadline.stop();
        return pieces.return();
      },
    };
    return { [Symbol.asyncIterator]: () => iterator };
  }

  async *#pieces(): AsyncGenerator<string, void, void> {
    const job = this.#job;
    while (this.#open && !job.deadline.isStopped) {
      const build = this.#ready.shift();
      if (build) {
        this.#open--;
        const piece = build();
        if (piece) yield piece;
      } else {
        await new Promise<void>((wake) => {
          this.#wake = wake;
        });
      }
    }
    job.deadline.finish();
  }
}
