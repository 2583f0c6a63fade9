// What browser bundles get in place of the server's code.
import type * as server from './index.ts';

const nothing = (): undefined => undefined;
const unavailable = (): never => {
  throw new Error('Only a server renders to HTML');
};

export const observeError: typeof server.observeError = nothing;
export const observeLoader: typeof server.observeLoader = nothing;
export const respond: typeof server.respond = nothing;
export const renderSignal: typeof server.renderSignal = unavailable;
export const renderPage: typeof server.renderPage = unavailable;
export const renderHead: typeof server.renderHead = unavailable;
export const renderData: typeof server.renderData = unavailable;
