import type { Message } from '../data/payload.ts';
import { publicFailure } from './cargo.ts';
import { scriptJson } from './encode.ts';
import { cutOut, findMarked, nonceAttribute } from './html.ts';
import type { Job } from './job.ts';
import { Part } from './part.ts';

/**
 * Runs after each late piece. It moves the HTML into its placeholder, except into an app that
 * may be hydrating, which renders the section from its data. Then it tells the router.
 */
const DELIVER =
  '(function(m,id,app){var d=document,s=d.currentScript,q=self.__esmx=self.__esmx||[];' +
  "if(id){var h=s.previousElementSibling,p=d.querySelector('[data-esmx-await=\"'+id+'pending\"]');" +
  'if(p&&(app||!q.live))p.replaceWith.apply(p,h.childNodes);h.remove()}' +
  's.remove();m.forEach(function(x){q.push(x)})})';

/** What follows the shell: apps that were slow, and sections that waited for a promise. */
export class LateParts {
  readonly #job: Job;
  /** Pieces are built only when the reader asks for one. */
  readonly #ready: (() => string)[] = [];
  #open = 0;
  #wake?: () => void;

  constructor(job: Job) {
    this.#job = job;
  }

  #after(promise: Promise<unknown> | undefined, piece: () => string): void {
    this.#open++;
    Promise.resolve(promise).then(() => {
      this.#ready.push(piece);
      this.#wake?.();
    });
  }

  /** Looks at a part whose HTML is being sent, for what it leaves for later. */
  readonly watch = (part: Part): void => {
    const job = this.#job;
    if (part.html === undefined) {
      const before = job.page.failure;
      this.#after(part.pending, () => {
        const html = part.assemble(this.watch);
        const failure = job.page.failure === before ? undefined : publicFailure(job.page);
        return this.#piece(part.view.id, html, { failure });
      });
    } else if (job.cargo.promises.length) this.#watchSections(part, part.html);
  };

  #watchSections(part: Part, html: string): void {
    const job = this.#job;
    for (const { value } of findMarked(html, 'data-esmx-await')) {
      const tracked = job.cargo.promises.find(({ id }) => value === `${id}pending`);
      if (!tracked) continue;
      let again: Part;
      // A section needs the context of its app, so the app renders again and the section is cut out.
      const rendered = tracked.settled.then(() => {
        again = new Part(job, part.view);
        return again.pending;
      });
      this.#after(rendered, () => {
        const whole = again.assemble();
        const marked = findMarked(whole, 'data-esmx-await').find(
          (other) => other.value === tracked.id + tracked.status,
        );
        if (!marked) return this.#piece();
        const section = cutOut(whole, marked);
        this.#watchSections(part, section);
        return this.#piece(tracked.id, section);
      });
    }
  }

  #piece(id?: string, html?: string, arrival?: Message): string {
    const job = this.#job;
    const nonce = nonceAttribute(job.options.nonce);
    const messages = [...job.cargo.takeSettled(), ...(arrival ? [arrival] : [])];
    if (!id && !messages.length) return '';
    // Without scripts the piece stays here, at the end of the page, and its fallback is hidden.
    const content = id
      ? `<noscript><style${nonce}>[data-esmx-await="${id}pending"]{display:none}</style></noscript><div data-esmx-late>${html}</div>`
      : '';
    return `${content}<script${nonce}>${DELIVER}(${scriptJson(messages)},"${id ?? ''}",${!!arrival})</script>`;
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
