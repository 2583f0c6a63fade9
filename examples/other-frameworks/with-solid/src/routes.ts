import type { LazyRouteConfig } from '@esmx/router';
import { solidApp } from './solid-app';

export default {
  app: solidApp,
  children: [{ path: ':name', asyncComponent: () => import('./Page') }],
} satisfies LazyRouteConfig;
