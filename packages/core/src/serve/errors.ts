import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { Refusal } from '../render/refusal.ts';
import { logError } from '../report/log.ts';
import type { SiteSource } from '../site/source.ts';

/** A short answer in plain text, in place of whatever the response was going to be. */
export function sendPlain(res: ServerResponse, status: number, text = STATUS_CODES[status]): void {
  send(res, status, 'text/plain', `${text}\n`);
}

function send(res: ServerResponse, status: number, type: string, body: string): void {
  for (const name of ['content-encoding', 'etag', 'location']) res.removeHeader(name);
  res.writeHead(status, {
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
  res.end(body);
}

function logFailure({ method, url }: IncomingMessage, error: unknown): void {
  logError(`${method} ${JSON.stringify(url?.slice(0, 500))} failed:`, error);
}

function refuse(req: IncomingMessage, res: ServerResponse, refusal: Refusal): void {
  // Overload has a log of its own.
  if (refusal.status !== 503) logFailure(req, refusal);
  if (res.writableEnded) return;
  if (res.headersSent) return void res.destroy();
  for (const [name, value] of Object.entries(refusal.headers)) res.setHeader(name, value);
  sendPlain(res, refusal.status);
}

/** Logs a failure and answers with its status. In production the visitor learns nothing more. */
export function failRequest(
  source: SiteSource,
  req: IncomingMessage,
  res: ServerResponse,
  error: unknown,
): void {
  if (error instanceof Refusal) return void refuse(req, res, error);
  const status = (error as { status?: unknown } | null)?.status;
  const isVisitors = Number.isInteger(status) && Number(status) >= 400 && Number(status) < 500;
  const page = isVisitors ? undefined : source.errorPage?.(error);
  if (!isVisitors && page === undefined) logFailure(req, error);
  if (res.writableEnded) return;
  if (res.headersSent) res.destroy();
  else if (page) send(res, 500, 'text/html', page);
  else sendPlain(res, isVisitors ? Number(status) : 500);
}
