import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { sendPlain } from '../serve/errors.ts';
import { guard, type Middleware } from '../serve/middleware.ts';
import { sendFile } from '../serve/send-file.ts';
import type { PublicFile } from '../site/public-files.ts';
import type { SiteSource } from '../site/source.ts';
import { offerToBuilders } from './builder-servers.ts';
import { CLIENT_URL, type DevPages, EVENTS_URL } from './pages.ts';
import type { DevProxy } from './proxy.ts';
import { isTrusted } from './trust.ts';

const INSPECT_URL = /^\/__esmx\/inspect\/?(\?|$)/;

const REFUSAL =
  'The dev server refuses this Host or Origin. To allow a name, list it in ESMX_ALLOWED_HOSTS.';

export interface DevServing {
  pages: DevPages;
  proxy: DevProxy;
  /** Waits until the URL can be answered, and gives the file of a live module that it names. */
  liveFile(url: string): Promise<PublicFile | undefined>;
  builderServers(): string[];
  /** The hub's own middleware. */
  rest: Middleware;
}

/** A rule for `/api` must not take the files of a module named `api-docs`. */
function isSiteFile({ current }: SiteSource, url: string): boolean {
  const address = current?.files.address(url);
  return Boolean(address && current?.files.get(address));
}

export function devMiddleware(source: SiteSource, serving: DevServing): Middleware {
  // In Vite's order, so that a mock stands in for the backend that a proxy rule names.
  const answerForModules = async (req: IncomingMessage, res: ServerResponse): Promise<boolean> =>
    (await offerToBuilders(serving.builderServers(), req, res)) || serving.proxy.answer(req, res);
  const serve = async (req: IncomingMessage, res: ServerResponse, next: () => unknown) => {
    const url = req.url ?? '/';
    if (!isTrusted(req)) return sendPlain(res, 403, REFUSAL);
    serving.proxy.attach((req.socket as { server?: Server }).server);
    if (url === EVENTS_URL) return serving.pages.sendEvents(res);
    if (url === CLIENT_URL) return serving.pages.sendClient(res);
    if (INSPECT_URL.test(url))
      return (await import('./inspection.ts')).sendInspection(await source.settled(), res);
    const file = await serving.liveFile(url);
    if (file) return sendFile(req, res, file);
    if (!isSiteFile(source, url) && (await answerForModules(req, res))) return;
    return serving.rest(req, res, next);
  };
  return (req, res, next) => guard(source, req, res, () => serve(req, res, next));
}
