import type { LazyRouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';

export default {
  children: [{ path: 'mui', app: defineReactApp(), asyncComponent: () => import('./mui/Page') }],
} satisfies LazyRouteConfig;
