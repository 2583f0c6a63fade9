import { existsSync } from 'node:fs';
import path from 'node:path';
import { findPackage } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import type { Compiler } from '@rspack/core';
import { FRAMEWORKS } from '../packages/known.ts';
import type { Feature } from '../target.ts';

export const resolve: Feature = (config, { esmx, plan, env }) => {
  const tsconfig = path.join(esmx.root, 'tsconfig.json');
  // Packages that serve both majors of Vue tell them apart by this condition.
  const conditions = findPackage(esmx.root, 'vue')?.version.startsWith('2.') ? ['vue2'] : [];
  Object.assign(config.resolve, {
    extensions: ['.ts', '.tsx', '.mjs', '.js', '.jsx', '.json'],
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
    conditionNames: [...conditions, '...'],
    tsConfig: existsSync(tsconfig) ? { configFile: tsconfig, references: 'auto' } : undefined,
  });
  // A module may import itself by name.
  for (const [name, item] of Object.entries(plan.exports[env])) {
    if ('file' in item) config.resolve.alias[`${esmx.name}/${name}$`] = item.file;
  }
  config.resolve.alias[`${esmx.name}/src`] = path.join(esmx.root, 'src');
  // A workspace package would otherwise bring the copy that lies next to it, of whatever major.
  const own = FRAMEWORKS.filter((name) => findPackage(esmx.root, name));
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-resolve', (factory) => {
      factory.hooks.resolve.tap('esmx-resolve', (data) => {
        if (own.includes(packageNameOf(data.request))) data.context = esmx.root;
      });
    });
  });
  config.module.rules.push({ test: /\.m?js$/, resolve: { fullySpecified: false } });
};
