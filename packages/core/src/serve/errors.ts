import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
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

/** Logs a failure and answers with its status. In production the visitor learns nothing more. */
export function failRequest(
  source: SiteSource,
  req: IncomingMessage,
  res: ServerResponse,
  error: unknown,
): void {
  const status = (error as { status?: unknown } | null)?.status;
  const isVisitors = Number.isInteger(status) && Number(status) >= 400 && Number(status) < 500;
  const page = isVisitors ? undefined : source.errorPage?.(error);
  if (!isVisitors && page === undefined) {
    logError(`${req.method} ${JSON.stringify(req.url?.slice(0, 500))} failed:`, error);
  }
  if (res.writableEnded) return;
  if (res.headersSent) res.destroy();
  else if (page) send(res, 500, 'text/html', page);
  else sendPlain(res, isVisitors ? Number(status) : 500);
}
