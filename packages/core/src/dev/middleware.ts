import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Middleware } from '../app.ts';
import type { Esmx } from '../esmx.ts';
import { sendPlain } from '../http/errors.ts';
import { guard } from '../http/middleware.ts';
import { sendFile } from '../http/send-file.ts';
import type { PublicFile } from '../site/public-files.ts';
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

export function devMiddleware(esmx: Esmx, serving: DevServing): Middleware {
  const serve = async (req: IncomingMessage, res: ServerResponse, next: () => unknown) => {
    const url = req.url ?? '/';
    if (!isTrusted(req)) return sendPlain(res, 403, REFUSAL);
    if (url === EVENTS_URL) return serving.pages.sendEvents(res);
    if (url === CLIENT_URL) return serving.pages.sendClient(res);
    if (INSPECT_URL.test(url))
      return (await import('../inspect/serve.ts')).sendInspection(esmx, res);
    const file = await serving.liveFile(url);
    return file ? sendFile(req, res, file) : serving.rest(req, res, next);
  };
  return (req, res, next) => guard(esmx, req, res, () => serve(req, res, next));
}
