import type { LazyRouteConfig } from '@esmx/router';
import { preactApp } from './preact-app';

export default {
  app: preactApp,
  children: [{ path: ':name', asyncComponent: () => import('./Page') }],
} satisfies LazyRouteConfig;
