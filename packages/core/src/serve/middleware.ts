import type { IncomingMessage, ServerResponse } from 'node:http';
import type { SiteSource } from '../site/source.ts';
import { failRequest } from './errors.ts';

/** Answers a request, or calls `next`. The shape is that of Connect and Express. */
export type Middleware = (req: IncomingMessage, res: ServerResponse, next: () => unknown) => void;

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
  source: SiteSource,
  req: IncomingMessage,
  res: ServerResponse,
  work: () => unknown,
): void {
  try {
    const result = work();
    if (result instanceof Promise) result.catch((error) => failRequest(source, req, res, error));
  } catch (error) {
    failRequest(source, req, res, error);
  }
}

/**
 * Whether a request names a path of this site. Given `//host/x` or a whole URL, the usual
 * `new URL(req.url, origin)` yields another host, or throws.
 */
export function isOwnPath(url = '/'): boolean {
  return url[0] === '/' && url[1] !== '/' && url[1] !== '\\';
}
