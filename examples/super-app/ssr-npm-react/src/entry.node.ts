import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: { 'ssr-npm-base': './node_modules/ssr-npm-base/dist' },
    imports: { '@esmx/router': 'ssr-npm-base/@esmx/router' },
    exports: [
      'pkg:react',
      'pkg:react-dom',
      'pkg:@esmx/router-react',
      'pkg:@esmx/class-state/react',
    ],
  },
} satisfies EsmxOptions;
