import type { RouteLocationInput } from '../types/location.ts';

export class Redirect {
  declare readonly to: RouteLocationInput;

  constructor(to: RouteLocationInput) {
    this.to = to;
  }
}

export class NotFound extends Error {}

/** In a loader: goes elsewhere. `statusCode` is for the server, and 302 by default. */
export function redirect(to: RouteLocationInput, statusCode?: number): never {
  throw new Redirect({ statusCode, ...(typeof to === 'string' ? { path: to } : to) });
}

/** In a loader: shows the nearest error view, with status 404. */
export function notFound(): never {
  throw new NotFound('Page not found');
}
