import { aliasesOf } from '@esmx/core/builder';
import type { Compiler } from '@rspack/core';
import type { Feature } from '../target.ts';

/** `modules.aliases`. It comes before externals, so the other specifier is shared or bundled as itself. */
export const aliases: Feature = (config, { esmx, plan }) => {
  if (Object.keys(plan.aliases).length === 0) return;
  const aliasOf = aliasesOf(esmx.root, plan.aliases);
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-aliases', (factory) => {
      factory.hooks.beforeResolve.tap('esmx-aliases', (data) => {
        const other = aliasOf(data.request, data.contextInfo.issuer);
        if (other) Object.assign(data, { request: other, context: esmx.root });
      });
    });
  });
};
