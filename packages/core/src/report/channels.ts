import { channel } from 'node:diagnostics_channel';

/** `{ duration, rc }`, when a server entry has returned. */
export const renderTimings = channel('esmx:render');
/** `{ duration, changed, releases }`, when a new site takes over. */
export const swapTimings = channel('esmx:swap');
/** The router's: `{ path, duration, req }`, when a loader has ended. */
export const loaderTimings = channel('esmx:loader');
/** The router's: `{ error, req, clues }`, for a failure that it kept from the rest of the page. */
export const containedErrors = channel('esmx:error');
/** The router's, for a loader or an app's render that is about to run. See `Work`. */
export const routerWork = channel('esmx:work');
/** The router's: `{ route, clues }`, when it has settled on a route. */
export const matchedRoutes = channel('esmx:route');
