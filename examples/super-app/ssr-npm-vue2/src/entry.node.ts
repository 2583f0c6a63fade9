import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'ssr-npm-base': '../ssr-npm-base/dist' },
    exports: [
      'pkg:vue',
      'pkg:vue-server-renderer',
      'pkg:@esmx/router-vue',
      'pkg:@esmx/class-state/vue',
    ],
  },
} satisfies EsmxOptions;
