// What browser bundles get in place of routes-status.ts.
import { createElement } from 'react';
import type * as server from './routes-status.ts';

export const rootElement: typeof server.rootElement = (component) => createElement(component);
