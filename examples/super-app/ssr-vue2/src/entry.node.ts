import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: {
      'ssr-npm-base': '../ssr-npm-base/dist',
      'ssr-npm-vue2': '../ssr-npm-vue2/dist',
    },
    exports: [{ routes: './src/routes.ts' }],
  },
} satisfies EsmxOptions;
