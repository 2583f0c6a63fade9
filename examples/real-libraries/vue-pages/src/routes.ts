import type { LazyRouteConfig } from '@esmx/router';

/** A page loads with its own app, so that no visitor pays for another page's library. */
export default {
  children: [
    { path: 'element', lazy: () => import('./element/route') },
    { path: 'naive', lazy: () => import('./naive/route') },
    { path: 'pinia', lazy: () => import('./pinia/route') },
    { path: 'query', lazy: () => import('./query/route') },
    { path: 'unhead', lazy: () => import('./unhead/route') },
  ],
} satisfies LazyRouteConfig;
