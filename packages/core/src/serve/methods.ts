import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendPlain } from './errors.ts';

export const FILE_METHODS = 'GET, HEAD, OPTIONS';
/** The server entry is asked for all of these, and may itself refuse some. */
export const PAGE_METHODS = 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS';

/** Says which methods there are: as the answer to OPTIONS, and as the refusal of any other. */
export function sendAllowed(req: IncomingMessage, res: ServerResponse, methods: string): void {
  res.setHeader('allow', methods);
  if (req.method === 'OPTIONS') res.writeHead(204).end();
  else sendPlain(res, 405);
}

/** Answers a request whose target is no path of this site. `OPTIONS *` asks about the server. */
export function sendNoPath(req: IncomingMessage, res: ServerResponse): void {
  if (req.method === 'OPTIONS' && req.url === '*') sendAllowed(req, res, PAGE_METHODS);
  else sendPlain(res, 400);
}

/** A CORS preflight is for the entry, since only the app knows whom it lets in. */
export function isForEntry({ method, headers }: IncomingMessage): boolean {
  return method === 'OPTIONS' ? 'access-control-request-method' in headers : method !== 'TRACE';
}
