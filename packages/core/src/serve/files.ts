import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Limits } from '../render/limits.ts';
import { type FileAddress, strangerAt } from '../site/public-files.ts';
import type { SiteSource, SourceSlot } from '../site/source.ts';
import { failRequest, sendPlain } from './errors.ts';
import type { Health } from './health.ts';
import type { Middleware } from './middleware.ts';
import { sendFile } from './send-file.ts';

/** Serves the health endpoints and every linked module's public files, and passes all else on. */
export function serveFiles(sites: SourceSlot, health: Health, limits: Limits): Middleware {
  return (req, res, next) => {
    limits.noteRequest();
    const { source } = sites;
    if (health.answer(source, req, res)) return;
    const files = source.current?.files;
    const address = files?.address(req.url ?? '/');
    const fail = (error: unknown): void => failRequest(source, req, res, error);
    if (!files || !address) {
      const stranger = source.standing?.takesMounts && strangerAt(req.url ?? '/');
      if (stranger) sendOther(source, stranger, req, res, next).catch(fail);
      else next();
      return;
    }
    const file = files.get(address);
    const sending = file
      ? sendFile(req, res, file)
      : sendOther(source, address, req, res, () => sendPlain(res, 404));
    sending?.catch(fail);
  };
}

/** A file of another release, as an open tab or another hub's page may ask for. */
async function sendOther(
  source: SiteSource,
  address: FileAddress,
  req: IncomingMessage,
  res: ServerResponse,
  otherwise: () => unknown,
): Promise<void> {
  const file = await source.findFile?.(address);
  await (file ? sendFile(req, res, file) : otherwise());
}
