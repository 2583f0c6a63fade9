import type { IncomingMessage, ServerResponse } from 'node:http';
import { isbot } from 'isbot';
import { byHeader } from './by-header.ts';

/** isbot counts these too, but they are what developers look at a stream with. */
const DEVELOPER_TOOLS = /^(curl|wget|node|undici)\b|headless|lighthouse/i;

/** The request headers that `needsCompletePage` goes by. */
export const COMPLETE_PAGE_HEADERS = 'User-Agent, Prefer';

const isCrawlersAgent = byHeader((agent) => isbot(agent) && !DEVELOPER_TOOLS.test(agent));

export function isCrawler({ headers }: IncomingMessage): boolean {
  return isCrawlersAgent(headers['user-agent'] ?? '');
}

export function needsCompletePage(req: IncomingMessage): boolean {
  const { method, headers } = req;
  const asked = /\besmx-complete\b/i.test(String(headers.prefer ?? ''));
  const hasNoBody = method === 'HEAD' || method === 'OPTIONS';
  return hasNoBody || asked || isCrawler(req);
}

/** On HTTP/2 only the response's stream tells that it is closed. */
function carrierOf(res: ServerResponse): ServerResponse {
  return (res as { stream?: ServerResponse }).stream ?? res;
}

/** A stream that the visitor has reset counts as finished, but not as ended. */
function isAnswered(res: ServerResponse): boolean {
  return res.writableEnded && res.writableFinished;
}

/** Aborts when the visitor has left, or has been told that the page took too long. */
export function signalOf(res: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const onClose = (): void => {
    if (!isAnswered(res) || res.statusCode === 504) controller.abort();
  };
  const carrier = carrierOf(res);
  if (carrier.destroyed) onClose();
  else carrier.once('close', onClose);
  return controller.signal;
}
