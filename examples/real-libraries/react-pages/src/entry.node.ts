import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'libs-mui': '../libs-mui/dist' },
    exports: [{ routes: './src/routes.ts' }],
  },
} satisfies EsmxOptions;
