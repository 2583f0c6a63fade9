import { mergeHead } from '../data/head.ts';
import type { Message } from '../data/payload.ts';
import type { Matcher } from '../matcher/matcher.ts';
import type { Route } from '../matcher/route.ts';
import type { Table } from '../matcher/table.ts';
import type { RenderOptions, RenderResult } from '../types/options.ts';
import { headHtml } from './html.ts';
import { Job, type RenderParts } from './job.ts';
import { Part } from './part.ts';
import { LateParts } from './stream.ts';

/**
 * A URL may fall through a `lazy` tree, and the browser then needs that tree to find so too.
 * Reading a module's export is what puts its preloads in the page.
 */
function useSearchedTrees(matcher: Matcher, path: string): void {
  const tried: Table[] = [];
  matcher.match(path, false, tried);
  for (const { entries } of tried) Reflect.get(entries.at(-1)?.treeModule ?? {}, 'default');
}

function assembleResponse(job: Job, top: Part | undefined, settled: Message[]): RenderResult {
  const late = new LateParts(job);
  const html = top ? top.assemble(late.watch) + job.payloadScript(settled) : '';
  const stream = top && late.stream();
  if (!stream) job.deadline.finish();
  return { html, stream };
}

/** Turns one router's page into HTML. */
export class Renderer {
  readonly #parts: RenderParts;

  constructor(parts: RenderParts) {
    this.#parts = parts;
  }

  async page(options: RenderOptions, throwError = false): Promise<RenderResult> {
    const { progress, matcher, stage } = this.#parts;
    const { page } = progress;
    // Without a page, the navigation led to another site or was taken over.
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
      this.#respondWithFailure(page.route, statusCode);
    }
    return assembleResponse(job, top, settled);
  }

  head(): string {
    const { progress, reporter } = this.#parts;
    return progress.page ? headHtml(mergeHead(progress.page, reporter)) : '';
  }

  async data(options: RenderOptions): Promise<string> {
    const { page } = this.#parts.progress;
    if (!page) return '';
    const job = new Job(this.#parts, page, options);
    if (job.errors.length) this.#respondWithFailure(page.route, null);
    await job.cargo.allSettled();
    return job.payloadScript();
  }

  /** A redirect stays one, since nobody will see the page. */
  #respondWithFailure(route: Route, statusBefore: number | null): void {
    route.statusCode = /^3/.test(`${statusBefore}`) ? statusBefore : 500;
    this.#parts.exchange?.respond(route);
  }
}
