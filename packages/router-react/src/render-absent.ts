// What browser bundles get in place of the server renderer. The router never calls it there.
import type * as server from './render.ts';

export const createRender: typeof server.createRender = () => () => '';

export const useServerAnchor: typeof server.useServerAnchor = () => undefined;
