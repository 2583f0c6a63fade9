import type { EsmxOptions } from '@esmx/core';

export default {
  modules: { exports: ['pkg:@esmx/router', 'pkg:@esmx/fetch', { api: './src/api.ts' }] },
} satisfies EsmxOptions;
