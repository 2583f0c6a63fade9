import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-react': '../libs-react/dist' },
    exports: ['pkg:@mui/material', 'pkg:@emotion/react', 'pkg:@emotion/styled'],
  },
} satisfies EsmxOptions;
