import type { EsmxOptions } from '@esmx/core';

export default {
  modules: {
    links: {
      'libs-react': '../libs-react/dist',
      'react-pages': '../react-pages/dist',
      'vue-pages': '../vue-pages/dist',
    },
  },
} satisfies EsmxOptions;
