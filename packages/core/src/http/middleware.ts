import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Middleware } from '../app.ts';
import type { Esmx } from '../esmx.ts';
import { answerEndpoint, ENDPOINTS } from '../operate/endpoints.ts';
import type { FileAddress } from '../site/public-files.ts';
import { type State, stateOf } from '../state.ts';
import { failRequest, sendPlain } from './errors.ts';
import { sendFile } from './send-file.ts';

/** Serves the public files of every linked module, and passes all else on. */
export function createMiddleware(esmx: Esmx): Middleware {
  const state = stateOf(esmx);
  return (req, res, next) => {
    if (req.url?.startsWith(ENDPOINTS) && answerEndpoint(state, req, res)) return;
    const files = state.sites?.current?.files;
    const address = files?.address(req.url ?? '/');
    if (!files || !address) return void next();
    const file = files.get(address);
    const sending = file ? sendFile(req, res, file) : sendOther(state, address, req, res);
    sending?.catch((error) => failRequest(esmx, req, res, error));
  };
}

/** A file of another release, as an open tab or another hub's page may ask for. */
async function sendOther(
  { sites }: State,
  address: FileAddress,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<void> {
  const file = await sites?.findFile?.(address);
  return file ? sendFile(req, res, file) : sendPlain(res, 404);
}

/** One middleware that runs the given ones in order. */
export function mergeMiddlewares(middlewares: readonly Middleware[]): Middleware {
  return (req, res, next) => {
    const step = (index: number): unknown => {
      const middleware = middlewares[index];
      return middleware ? middleware(req, res, () => step(index + 1)) : next();
    };
    step(0);
  };
}

/** Runs `work`, so that neither a throw nor a rejection gets past the request. */
export function guard(
  esmx: Esmx,
  req: IncomingMessage,
  res: ServerResponse,
  work: () => unknown,
): void {
  try {
    const result = work();
    if (result instanceof Promise) result.catch((error) => failRequest(esmx, req, res, error));
  } catch (error) {
    failRequest(esmx, req, res, error);
  }
}

/**
 * Whether a request names a path of this site. Given `//host/x` or a whole URL, the usual
 * `new URL(req.url, origin)` yields another host, or throws.
 */
export function isOwnPath(url = '/'): boolean {
  return url[0] === '/' && url[1] !== '/' && url[1] !== '\\';
}
