import type { App } from './app.ts';
import type { Esmx } from './esmx.ts';
import { createMiddleware } from './http/middleware.ts';
import { render } from './render/render.ts';

/** The serving half of an `App`, the same in dev and production. A builder adds the building. */
export function createApp(esmx: Esmx): App {
  return { middleware: createMiddleware(esmx), render: (options) => render(esmx, options) };
}
