import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: {
      'ssr-npm-base': '../ssr-npm-base/dist',
      'ssr-npm-vue3': '../ssr-npm-vue3/dist',
      'ssr-npm-lodash': '../ssr-npm-lodash/dist',
    },
    exports: [{ routes: './src/routes.ts', shelf: './src/shelf.ts' }],
  },
} satisfies EsmxOptions;
