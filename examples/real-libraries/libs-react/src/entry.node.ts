import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-router': '../libs-router/dist' },
    exports: ['pkg:react', 'pkg:react-dom', 'pkg:@esmx/router-react'],
  },
} satisfies EsmxOptions;
