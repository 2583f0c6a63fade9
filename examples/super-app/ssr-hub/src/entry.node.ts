import type { EsmxOptions } from '@esmx/core';
import { server } from './server/server';

export default {
  modules: {
    // The remotes bring their own providers with them.
    links: {
      'ssr-npm-base': '../ssr-npm-base/dist',
      'ssr-npm-react': '../ssr-npm-react/dist',
      'ssr-react': '../ssr-react/dist',
      'ssr-vue3': '../ssr-vue3/dist',
      'ssr-vue2': '../ssr-vue2/dist',
    },
  },
  server,
} satisfies EsmxOptions;
