import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendPlain } from '../serve/errors.ts';
import { guard, type Middleware } from '../serve/middleware.ts';
import { sendFile } from '../serve/send-file.ts';
import type { PublicFile } from '../site/public-files.ts';
import type { SiteSource } from '../site/source.ts';
import { CLIENT_URL, type DevPages, EVENTS_URL } from './pages.ts';
import { isTrusted } from './trust.ts';

const INSPECT_URL = /^\/__esmx\/inspect\/?(\?|$)/;

const REFUSAL =
  'The dev server refuses this Host or Origin. To allow a name, list it in ESMX_ALLOWED_HOSTS.';

export interface DevServing {
  pages: DevPages;
  /** Waits until the URL can be answered, and gives the file of a live module that it names. */
  liveFile(url: string): Promise<PublicFile | undefined>;
  /** The hub's own middleware. */
  rest: Middleware;
}

export function devMiddleware(source: SiteSource, serving: DevServing): Middleware {
  const serve = async (req: IncomingMessage, res: ServerResponse, next: () => unknown) => {
    const url = req.url ?? '/';
    if (!isTrusted(req)) return sendPlain(res, 403, REFUSAL);
    if (url === EVENTS_URL) return serving.pages.sendEvents(res);
    if (url === CLIENT_URL) return serving.pages.sendClient(res);
    if (INSPECT_URL.test(url))
      return (await import('./inspection.ts')).sendInspection(await source.settled(), res);
    const file = await serving.liveFile(url);
    return file ? sendFile(req, res, file) : serving.rest(req, res, next);
  };
  return (req, res, next) => guard(source, req, res, () => serve(req, res, next));
}
