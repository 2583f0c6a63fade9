import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    exports: ['pkg:lodash-es'],
  },
} satisfies EsmxOptions;
