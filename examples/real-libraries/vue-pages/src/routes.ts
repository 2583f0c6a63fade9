import type { LazyRouteConfig } from '@esmx/router';
import { defineVueApp } from '@esmx/router-vue';

export default {
  children: [
    { path: 'element', app: defineVueApp(), component: () => import('./element/Page.vue') },
  ],
} satisfies LazyRouteConfig;
