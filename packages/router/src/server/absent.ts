// What browser bundles get in place of the server's code.
import type * as server from './index.ts';

export const createExchange: typeof server.createExchange = () => undefined;

export const createRenderer: typeof server.createRenderer = () => {
  throw new Error('Only a server renders to HTML');
};
