import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Compiler } from '@rspack/core';
import type { Feature } from '../target.ts';

export const resolve: Feature = (config, { esmx, plan, env, side }) => {
  const tsconfig = path.join(esmx.root, 'tsconfig.json');
  Object.assign(config.resolve, {
    extensions: ['.ts', '.tsx', '.mjs', '.js', '.jsx', '.json'],
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
    conditionNames: [...side.conditions, '...'],
    tsConfig: existsSync(tsconfig) ? { configFile: tsconfig, references: 'auto' } : undefined,
  });
  // A module may import itself by name.
  for (const [name, item] of Object.entries(plan.exports[env])) {
    if ('file' in item) config.resolve.alias[`${esmx.name}/${name}$`] = item.file;
  }
  config.resolve.alias[`${esmx.name}/src`] = path.join(esmx.root, 'src');
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-resolve', (factory) => {
      factory.hooks.resolve.tap('esmx-resolve', (data) => {
        if (side.isFromRoot(data.request, data.contextInfo.issuer)) data.context = esmx.root;
      });
    });
  });
  config.module.rules.push({ test: /\.m?js$/, resolve: { fullySpecified: false } });
};
