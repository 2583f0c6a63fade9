// What browser bundles get in place of the server renderer. The router never calls it there.
import type * as server from './vue3/render.ts';

export const render: typeof server.render = async () => '';

export const withServer: typeof server.withServer = (factory) => factory;

export const withApp: typeof server.withApp = (_app, work) => work();

export const linkForServer: typeof server.linkForServer = (link) => link;
