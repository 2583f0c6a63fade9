import type { EsmxOptions } from '@esmx/core';

export default {
  modules: { links: { 'with-preact': '../with-preact/dist', 'with-solid': '../with-solid/dist' } },
} satisfies EsmxOptions;
