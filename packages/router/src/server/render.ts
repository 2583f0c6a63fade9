import type { View } from '../apps/view.ts';
import type { Core } from '../core.ts';
import type { Table } from '../matcher/table.ts';
import type { RenderOptions, RenderResult } from '../types/options.ts';
import { GRACE, Job } from './job.ts';
import { Part } from './part.ts';
import { respond } from './request.ts';
import { LateParts } from './stream.ts';

/** Resolves when the part is whole, or shortly after its own HTML is there. */
function shellOf(part: Part): Promise<void> {
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    // Named first: V8 puts a function literal that is assigned to a property in the old generation.
    const startGrace = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => part.html === undefined || resolve(), GRACE);
    };
    part.onOwnHtml = startGrace;
    if (part.html !== undefined) startGrace();
    part.pending?.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/**
 * A URL may fall through a `lazy` tree, and the browser then needs that tree to find so too.
 * Reading a module's export is what puts its preloads in the page.
 */
function useSearchedTrees(core: Core, path: string): void {
  const tried: Table[] = [];
  core.matcher.match(path, false, tried);
  for (const { entries } of tried) Reflect.get(entries.at(-1)?.treeModule ?? {}, 'default');
}

export async function renderPage(
  core: Core,
  options: RenderOptions,
  throwError?: boolean,
): Promise<RenderResult> {
  const { page, stage } = core;
  // Without a page, the navigation led to another site or was taken over.
  if (!page) return { html: '', stream: undefined };
  const { route } = page;
  useSearchedTrees(core, route.path);
  const { statusCode } = route;
  const job = new Job(core, page, options);
  const { complete } = options;
  if (complete) for (const tracked of job.deferred.values()) await tracked.settled;
  const settled = job.takeSettled();

  let top: Part | undefined;
  do {
    const view = stage.root.state.slots[0]?.app as View | undefined;
    top = view && new Part(job, view);
    if (top?.pending) await (complete ? top.pending : shellOf(top));
  } while (top?.view.dropped && !job.stopped);

  job.flushed = true;
  if (job.thrown) {
    if (throwError) throw job.thrown[0];
    route.statusCode = /^3/.test(`${statusCode}`) ? statusCode : 500;
    respond(core, route);
  }
  const late = new LateParts(job);
  const html = top ? top.assemble(late.watch) + job.payload(settled) : '';
  const stream = top && late.stream();
  if (!stream && job.expired) job.stop();
  return { html, stream };
}

export async function renderData(core: Core, options: RenderOptions): Promise<string> {
  if (!core.page) return '';
  const job = new Job(core, core.page, options);
  if (job.thrown) respond(core, Object.assign(core.page.route, { statusCode: 500 }));
  for (const tracked of job.deferred.values()) await tracked.settled;
  return job.payload();
}
