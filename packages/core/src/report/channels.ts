import { channel } from 'node:diagnostics_channel';

/** `{ duration, rc }`, when a server entry has returned. */
export const renderTimings = channel('esmx:render');
/** `{ duration, changed, releases }`, when a new site takes over. */
export const swapTimings = channel('esmx:swap');
/** The router's: `{ path, duration, req }`, when a loader has ended. */
export const loaderTimings = channel('esmx:loader');
/** The router's: `{ error }`, for a failure that it kept from the rest of the page. */
export const containedErrors = channel('esmx:error');
