import type { EsmxOptions } from '@esmx/core';

export default {
  modules: { exports: [{ routes: './src/routes.ts' }] },
  async devApp(esmx) {
    const { createRspackApp } = await import('@esmx/rspack');
    return createRspackApp(esmx, {
      config({ config, buildTarget }) {
        // Solid compiles its JSX itself, and differently for each side.
        const solid = { generate: buildTarget === 'client' ? 'dom' : 'ssr', hydratable: true };
        const options = { cwd: esmx.root, presets: [['solid', solid], '@babel/typescript'] };
        config.module.rules.push({ test: /\.tsx$/, loader: 'babel-loader', options });
      },
    });
  },
} satisfies EsmxOptions;
