import { mergeHead } from '../data/head.ts';
import type { Page } from '../data/page.ts';
import type { Message } from '../data/payload.ts';
import type { Matcher } from '../matcher/matcher.ts';
import type { Table } from '../matcher/table.ts';
import type { RenderOptions, RenderResult } from '../types/options.ts';
import type { Annex } from './annex.ts';
import { offerToDocument } from './document.ts';
import { headHtml } from './head.ts';
import { Job, type RenderParts } from './job.ts';
import { Part } from './part.ts';
import { LateParts } from './stream.ts';
import { TimeoutError } from './waits.ts';

/**
 * A URL may fall through a `lazy` tree, and the browser then needs that tree to find so too.
 * Reading a module's export is what puts its preloads in the page.
 */
function useSearchedTrees(matcher: Matcher, path: string): void {
  const tried: Table[] = [];
  matcher.match(path, false, tried);
  for (const { entries } of tried) Reflect.get(entries.at(-1)?.treeModule ?? {}, 'default');
}

/** Turns one router's page into HTML. */
export class Renderer {
  readonly #parts: RenderParts;
  /** What the apps of the last render gave for the rest of the document. */
  #annex?: Annex;

  constructor(parts: RenderParts) {
    this.#parts = parts;
  }

  /** Undefined if the navigation was redirected, led to another site or was taken over. */
  get #page(): Page | undefined {
    const { progress, exchange } = this.#parts;
    return exchange?.hasRedirected ? undefined : progress.page;
  }

  async page(options: RenderOptions, throwError = false): Promise<RenderResult> {
    const { matcher, stage } = this.#parts;
    const page = this.#page;
    if (!page) return { html: '', stream: undefined };
    useSearchedTrees(matcher, page.route.path);
    const { statusCode } = page.route;
    const job = new Job(this.#parts, page, options);
    const { complete } = options;
    if (complete && job.cargo.promises.length) await job.cargo.allSettled();
    const settled = job.cargo.takeSettled();

    let top: Part | undefined;
    // A failure may put another app in the outermost one's place.
    do {
      top = stage.top && new Part(job, stage.top);
      if (top?.pending) await top.ready(complete);
    } while (top?.view.isDropped && !job.deadline.isStopped);

    job.sendShell();
    if (job.errors.length) {
      if (throwError) throw job.errors[0];
      this.#respondWithFailure(job, statusCode);
    }
    return this.#respond(job, top, settled);
  }

  head(): string {
    const page = this.#page;
    if (!page) return '';
    return headHtml(mergeHead(page, this.#parts.reporter), this.#annex?.head ?? []);
  }

  async data(options: RenderOptions): Promise<string> {
    const page = this.#page;
    if (!page) return '';
    const job = new Job(this.#parts, page, options);
    if (job.errors.length) this.#respondWithFailure(job, null);
    await job.cargo.allSettled();
    return job.payloadScript();
  }

  #respond(job: Job, top: Part | undefined, settled: Message[]): RenderResult {
    if (!top) return { html: '', stream: undefined };
    const late = new LateParts(job);
    const { html, annex } = late.assemble(top);
    this.#annex = annex;
    const content = annex ? annex.withPortals(html, job.options.nonce) : html;
    if (annex) offerToDocument(annex);
    const whole = content + job.payloadScript(settled, annex?.carried);
    const stream = late.stream();
    if (!stream) job.deadline.finish();
    return { html: whole, stream };
  }

  /** A redirect stays one, since nobody will see the page. */
  #respondWithFailure({ page: { route }, errors }: Job, statusBefore: number | null): void {
    const status = errors[0] instanceof TimeoutError ? 504 : 500;
    route.statusCode = /^3/.test(`${statusBefore}`) ? statusBefore : status;
    this.#parts.exchange?.respond(route);
  }
}
