import path from 'node:path';
import { rspack } from '@rspack/core';
import type { Feature } from '../target.ts';
import { queriesOf } from './scripts.ts';

/** Native ES modules, one per entry and export, around one small runtime per module. */
export const output: Feature = (config, target) => {
  const { esmx, plan, options, buildTarget, env, production, watching } = target;
  const folder = path.join(plan.outDir, buildTarget);
  // Hot updates find a browser's files by name. On the server an old build may still be running.
  const hash = production || env === 'server' ? '.[contenthash:10]' : '';
  const script = env === 'client' ? `[name]${hash}.js` : `[name]${hash}.mjs`;
  config.output = {
    path: folder,
    module: true,
    library: { type: 'module' },
    chunkFormat: 'module',
    chunkLoading: 'import',
    workerChunkLoading: 'import',
    uniqueName: esmx.name,
    filename: buildTarget === 'node' ? 'entry.mjs' : script,
    chunkFilename: script,
    cssFilename: `[name]${hash}.css`,
    cssChunkFilename: `[name]${hash}.css`,
    clean: watching && env === 'server',
    devtoolModuleFilenameTemplate: ({ absoluteResourcePath: file, resourcePath }) => {
      if (env === 'client') return `esmx:///${path.posix.join(esmx.name, resourcePath)}`;
      // Relative, so that stacks show real paths wherever the artifact is.
      return path.isAbsolute(file) ? toUrlPath(path.relative(folder, file)) : resourcePath;
    },
  };
  // Vue 2 loses component state under the "module" kinds of cheap source map.
  if (env === 'client' && !production) config.devtool = 'cheap-source-map';
  if (env === 'server') config.devtool = 'nosources-source-map';

  config.optimization = {
    minimize: env === 'client' && (options.minimize ?? production),
    minimizer: [
      new rspack.SwcJsMinimizerRspackPlugin({ minimizerOptions: { module: true, ecma: 2020 } }),
      new rspack.LightningCssMinimizerRspackPlugin({
        minimizerOptions: { targets: queriesOf(target) },
      }),
    ],
    // Without one runtime, a file that two exports import would run twice.
    runtimeChunk: buildTarget !== 'node' && 'single',
    splitChunks: buildTarget !== 'node' && {
      chunks: 'all',
      cacheGroups: { defaultVendors: false },
    },
    emitOnErrors: false,
  };
};

function toUrlPath(file: string): string {
  return file.split(path.sep).map(encodeURIComponent).join('/');
}
