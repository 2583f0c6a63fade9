import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-element': '../libs-element/dist' },
    exports: [{ routes: './src/routes.ts' }],
  },
} satisfies EsmxOptions;
