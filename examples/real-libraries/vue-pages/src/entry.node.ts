import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-element': '../libs-element/dist' },
    exports: [{ routes: './src/routes.ts' }],
  },
  devApp: async (esmx) => (await import('./element/builder')).builder(esmx),
} satisfies EsmxOptions;
