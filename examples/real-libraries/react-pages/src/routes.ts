import type { LazyRouteConfig } from '@esmx/router';

/** A page loads with its own app, so that no visitor pays for another page's library. */
export default {
  children: [
    { path: 'mui', lazy: () => import('./mui/route') },
    { path: 'styled', lazy: () => import('./styled/route') },
    { path: 'antd', lazy: () => import('./antd/route') },
    { path: 'query', lazy: () => import('./query/route') },
    { path: 'tailwind', lazy: () => import('./tailwind/route') },
  ],
} satisfies LazyRouteConfig;
