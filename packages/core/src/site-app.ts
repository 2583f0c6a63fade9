import type { Esmx } from './esmx.ts';
import type { App } from './project/builder-contract.ts';
import { SERVING } from './render/scene.ts';
import type { Middleware } from './serve/middleware.ts';

/** Serves the public files of every linked module, and passes all else on. */
export function createMiddleware(esmx: Esmx): Middleware {
  return (req, res, next) => esmx[SERVING].middleware(req, res, next);
}

/** The serving half of an `App`, the same in dev and production. A builder adds the building. */
export function createApp(esmx: Esmx): App {
  return { middleware: createMiddleware(esmx), render: (options) => esmx[SERVING].render(options) };
}
