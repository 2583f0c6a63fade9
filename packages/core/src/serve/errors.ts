import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { Account, describeRequest, visitorsStatus } from '../render/account.ts';
import { Refusal } from '../render/refusal.ts';
import { logError } from '../report/log.ts';
import { telemetry } from '../report/telemetry.ts';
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

function logFailure({ current }: SiteSource, req: IncomingMessage, error: unknown): void {
  const account = Account.ofFailure(req, error);
  const origin =
    account?.blame(error) ?? current?.origins.of(current.origins.thrower(error) ?? current.main);
  const about = { ...describeRequest(req), ...origin };
  logError('failed:', error, about);
  // A render has counted its own.
  if (!account) telemetry()?.recordError(error, about);
}

function refuse(res: ServerResponse, refusal: Refusal): void {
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
  if (error instanceof Refusal) {
    // Overload has a log of its own.
    if (error.status !== 503) logFailure(source, req, error);
    return void refuse(res, error);
  }
  const status = visitorsStatus(error);
  const page = status ? undefined : source.errorPage?.(error);
  if (!status && page === undefined) logFailure(source, req, error);
  if (res.writableEnded) return;
  if (res.headersSent) res.destroy();
  else if (page) send(res, 500, 'text/html', page);
  else sendPlain(res, status ?? 500);
}
