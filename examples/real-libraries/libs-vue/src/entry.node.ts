import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-router': '../libs-router/dist' },
    exports: ['pkg:vue', 'pkg:@esmx/router-vue'],
  },
} satisfies EsmxOptions;
