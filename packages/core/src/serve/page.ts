import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { isbot } from 'isbot';
import { percentEncode } from '../render/base.ts';
import {
  headersOf,
  type RenderContext,
  type RenderContextOptions,
} from '../render/render-context.ts';

/** isbot counts these too, but they are what developers look at a stream with. */
const DEVELOPER_TOOLS = /^(curl|wget|node|undici)\b|headless|lighthouse/i;

function needsCompletePage({ method, headers }: IncomingMessage): boolean {
  const agent = headers['user-agent'] ?? '';
  const asked = /\besmx-complete\b/i.test(String(headers.prefer ?? ''));
  return method === 'HEAD' || asked || (isbot(agent) && !DEVELOPER_TOOLS.test(agent));
}

function signalOf(res: ServerResponse): AbortSignal {
  if (res.destroyed && !res.writableFinished) return AbortSignal.abort();
  const controller = new AbortController();
  res.once('close', () => res.writableFinished || controller.abort());
  return controller.signal;
}

/** The options of a request. Few renders need a signal or look for a crawler, so both wait. */
class RequestOptions implements RenderContextOptions {
  readonly params: { url?: string; req: IncomingMessage; res: ServerResponse };
  readonly #given: RenderContextOptions;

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
    return this.#given.complete ?? needsCompletePage(this.params.req);
  }
}

/** A header value for `target`. A path stays a path, even one that begins with two slashes. */
function locationOf(target: string): string {
  return target.replace(/[^\x21-\x7e]|\\/gu, percentEncode).replace(/^\/+/, '/');
}

/** Renders the page for a request and sends it. */
export async function sendPage(
  render: (options: RenderContextOptions) => Promise<RenderContext>,
  req: IncomingMessage,
  res: ServerResponse,
  options: RenderContextOptions,
): Promise<void> {
  const rc = await render(new RequestOptions(req, res, options));
  if (res.writableEnded) return;
  for (const [name, value] of headersOf(rc) ?? []) {
    if (name === 'set-cookie') res.appendHeader(name, value);
    else res.setHeader(name, value);
  }
  if (rc.redirect !== null) res.setHeader('location', locationOf(rc.redirect));
  const status = rc.status ?? (rc.redirect === null ? res.statusCode : 302);
  const type = res.getHeader('content-type') ?? 'text/html; charset=utf-8';

  if (!rc.stream) {
    res.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(rc.html) });
    return void res.end(rc.html);
  }
  // nginx would otherwise hold the shell back until the last piece.
  res.writeHead(status, { 'content-type': type, 'x-accel-buffering': 'no' });
  try {
    await pipeline(rc.chunks(), res);
  } catch (error) {
    // A visitor who leaves is no failure.
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  }
}
