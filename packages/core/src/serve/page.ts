import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Account } from '../render/account.ts';
import { percentEncode } from '../render/base.ts';
import {
  headersOf,
  type RenderContext,
  type RenderContextOptions,
} from '../render/render-context.ts';
import { bodyOf } from './body.ts';
import { isForEntry, PAGE_METHODS, sendAllowed } from './methods.ts';
import { COMPLETE_PAGE_HEADERS, needsCompletePage, signalOf } from './visitor.ts';

type Render = (options?: RenderContextOptions) => Promise<RenderContext>;

/** Where `sendPage` gets a page from. */
export interface PageMaker {
  render: Render;
  /** Calls `answer` when the server has time for that page. */
  inTurn(options: Pick<RequestOptions, 'params'>, answer: () => Promise<void>): Promise<void>;
}

/** A page may show who is signed in, and some CDNs keep for a day what says nothing. */
const PRIVATE = 'private, no-cache';

/** The options of a request. Few renders need a signal or look for a crawler, so both wait. */
class RequestOptions implements RenderContextOptions {
  readonly params: { url?: string; req: IncomingMessage; res: ServerResponse };
  readonly #given: RenderContextOptions;
  #needsComplete?: boolean;

  constructor(req: IncomingMessage, res: ServerResponse, given: RenderContextOptions) {
    const { signal, complete, params, ...plain } = given;
    Object.assign(this, plain);
    this.params = { url: req.url, req, res, ...params };
    this.#given = given;
  }

  get signal(): AbortSignal {
    const own = signalOf(this.params.res);
    return this.#given.signal ? AbortSignal.any([this.#given.signal, own]) : own;
  }

  get complete(): boolean {
    if (this.#given.complete !== undefined) return this.#given.complete;
    this.#needsComplete ??= needsCompletePage(this.params.req);
    return this.#needsComplete;
  }

  /** Whether another visitor may get another page. One that streams nothing is the same for all. */
  varies({ stream }: RenderContext): boolean {
    return this.#needsComplete !== undefined && (this.#needsComplete || stream !== undefined);
  }
}

/** A header value for `target`. A path stays a path, even one that begins with two slashes. */
function locationOf(target: string): string {
  return target.replace(/[^\x21-\x7e]|\\/gu, percentEncode).replace(/^\/+/, '/');
}

function speaksOfCaching(res: ServerResponse, rc: RenderContext): boolean {
  const own = headersOf(rc);
  if (own?.has('cache-control') || own?.has('expires')) return true;
  return res.hasHeader('cache-control') || res.hasHeader('expires');
}

/** Renders for a server that sends the page itself. If it passes its `res`, that becomes private. */
export function renderPage(render: Render, options?: RenderContextOptions): Promise<RenderContext> {
  const res: ServerResponse | undefined = options?.params?.res;
  if (options instanceof RequestOptions || !res?.hasHeader) return render(options);
  return render(options).then((rc) => {
    if (!res.headersSent && !speaksOfCaching(res, rc)) res.setHeader('cache-control', PRIVATE);
    return rc;
  });
}

/** Puts what the entry has set on the response, and gives the headers that every page has. */
function prepareHead(res: ServerResponse, rc: RenderContext): OutgoingHttpHeaders {
  for (const [name, value] of headersOf(rc) ?? []) {
    if (name === 'set-cookie' || name === 'vary') res.appendHeader(name, value);
    else res.setHeader(name, value);
  }
  if (rc.redirect !== null) res.setHeader('location', locationOf(rc.redirect));
  const type = res.getHeader('content-type') ?? 'text/html; charset=utf-8';
  return speaksOfCaching(res, rc)
    ? { 'content-type': type as string }
    : { 'content-type': type as string, 'cache-control': PRIVATE };
}

/** Renders the page for a request and sends it. Not `async`, which would cost a promise more. */
export function sendPage(
  { render, inTurn }: PageMaker,
  req: IncomingMessage,
  res: ServerResponse,
  given: RenderContextOptions,
): Promise<void> | undefined {
  if (!isForEntry(req)) return void sendAllowed(req, res, PAGE_METHODS);
  const options = new RequestOptions(req, res, given);
  return inTurn(options, () => render(options).then((rc) => send(req, res, rc, options)));
}

function send(
  req: IncomingMessage,
  res: ServerResponse,
  rc: RenderContext,
  options: RequestOptions,
): Promise<void> | undefined {
  if (res.writableEnded) return;
  const headers = prepareHead(res, rc);
  if (options.varies(rc)) res.appendHeader('vary', COMPLETE_PAGE_HEADERS);
  const status = rc.status ?? (rc.redirect === null ? res.statusCode : 302);

  if (!rc.stream) {
    const { data, encoding, length } = bodyOf(req.method === 'OPTIONS' ? '' : rc.html);
    headers['content-length'] = length;
    res.writeHead(status, headers);
    return void res.end(data, encoding);
  }
  // nginx would otherwise hold the shell back until the last piece.
  headers['x-accel-buffering'] = 'no';
  res.writeHead(status, headers);
  return sendStream(res, rc);
}

async function sendStream(res: ServerResponse, rc: RenderContext): Promise<void> {
  try {
    await pipeline(rc.chunks(), res);
  } catch (error) {
    // A visitor who leaves is no failure.
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_STREAM_PREMATURE_CLOSE' || code === 'ERR_HTTP2_INVALID_STREAM') return;
    Account.of(rc.importMetaSet)?.fail(error);
    throw error;
  }
}
