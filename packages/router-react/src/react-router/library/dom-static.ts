import * as dom from 'react-router-dom';
import type * as current from './current-static.ts';

// These came with version 7, and the sources are checked against this package's version 6.
export const { createStaticHandler, createStaticRouter, StaticRouterProvider } =
  dom as unknown as typeof current;
