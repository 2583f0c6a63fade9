import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    exports: ['pkg:lodash'],
  },
} satisfies EsmxOptions;
