import { createRequire } from 'node:module';
import path from 'node:path';
import { type Esmx, EsmxError } from '@esmx/core';
import { findPackage, type InstalledPackage, type VueBuild, vueBuild } from '@esmx/core/builder';
import { sfcCompiler } from './sfc-compiler.ts';

type Plugin = { apply(compiler: object): void };

/** What differs between the majors of Vue. */
export interface Toolchain {
  major: 2 | 3;
  loader: string;
  /** Applies `scoped` and `v-bind()` to a style block. */
  styleLoader: string;
  vue: VueBuild;
  plugin(): Plugin;
}

interface LoaderPackage {
  VueLoaderPlugin: new () => Plugin;
}

function need(esmx: Esmx, name: string, major: number): InstalledPackage {
  const found = findPackage(esmx.root, name);
  if (found?.version.startsWith(`${major}.`)) return found;
  throw new EsmxError({
    code: 'NOT_INSTALLED',
    module: esmx.name,
    file: path.join(esmx.root, 'package.json'),
    cause: `This builder needs ${name} ${major}, but ${found ? `finds ${found.version}` : 'it is not installed'}.`,
    remedy: `Add "${name}": "^${major}" to the module's package.json and install, or use the builder for the other Vue.`,
  });
}

export function vue3(esmx: Esmx): Toolchain {
  const vue = need(esmx, 'vue', 3);
  const require = createRequire(import.meta.url);
  // The loader takes the compiler of whichever Vue is hoisted, which may be Vue 2.
  const slot = require.resolve('rspack-vue-loader/dist/compiler.js');
  require.cache[slot] ??= {
    id: slot,
    loaded: true,
    exports: { compiler: sfcCompiler(esmx.root) },
  } as NodeJS.Module;
  const { VueLoaderPlugin } = require('rspack-vue-loader') as LoaderPackage;
  return {
    major: 3,
    loader: require.resolve('rspack-vue-loader'),
    styleLoader: require.resolve('rspack-vue-loader/dist/stylePostLoader.js'),
    vue: vueBuild(vue.folder, 3),
    plugin: () => new VueLoaderPlugin(),
  };
}

export function vue2(esmx: Esmx): Toolchain {
  const vue = need(esmx, 'vue', 2);
  const require = createRequire(path.join(need(esmx, 'vue-loader', 15).folder, 'package.json'));
  // The loader keeps the first compiler that it finds, so it is shown this module's.
  (require('./lib/compiler.js') as { resolveCompiler(root: string): void }).resolveCompiler(
    esmx.root,
  );
  const { VueLoaderPlugin } = require('./lib/index.js') as LoaderPackage;
  return {
    major: 2,
    loader: require.resolve('./lib/index.js'),
    styleLoader: require.resolve('./lib/loaders/stylePostLoader.js'),
    vue: vueBuild(vue.folder, 2),
    plugin: () => new VueLoaderPlugin(),
  };
}
