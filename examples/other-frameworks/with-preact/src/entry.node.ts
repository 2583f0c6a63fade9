import type { EsmxOptions } from '@esmx/core';

export default {
  modules: { exports: [{ routes: './src/routes.ts' }] },
  async devApp(esmx) {
    const { createRspackApp } = await import('@esmx/rspack');
    const react = { importSource: 'preact' };
    return createRspackApp(esmx, { swcLoader: { jsc: { transform: { react } } } });
  },
} satisfies EsmxOptions;
