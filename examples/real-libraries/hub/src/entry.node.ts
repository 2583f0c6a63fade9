import type { EsmxOptions } from '@esmx/core';
import { server } from './server/server';

export default {
  modules: {
    // The remotes bring their own providers with them.
    links: {
      'libs-react': '../libs-react/dist',
      'react-pages': '../react-pages/dist',
      'vue-pages': '../vue-pages/dist',
    },
  },
  server,
} satisfies EsmxOptions;
