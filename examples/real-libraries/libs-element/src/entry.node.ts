import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-vue': '../libs-vue/dist' },
    exports: ['pkg:element-plus'],
  },
} satisfies EsmxOptions;
