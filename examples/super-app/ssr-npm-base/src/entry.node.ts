import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    exports: [
      'pkg:@esmx/core',
      'pkg:@esmx/router',
      'pkg:@esmx/class-state',
      'pkg:@esmx/fetch',
      { shop: './src/shop.ts' },
    ],
  },
} satisfies EsmxOptions;
