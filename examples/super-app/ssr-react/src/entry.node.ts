import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: {
      'ssr-npm-base': '../ssr-npm-base/dist',
      'ssr-npm-react': '../ssr-npm-react/dist',
      'ssr-npm-lodash': '../ssr-npm-lodash/dist',
    },
    exports: [{ routes: './src/routes.ts' }],
  },
} satisfies EsmxOptions;
