import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Configuration, rspack } from '@rspack/core';

export const repository = fileURLToPath(new URL('../..', import.meta.url));
export const scratch = join(repository, '.scratch/router');

export function compile(configs: Configuration[]): Promise<void> {
  return new Promise((resolve, reject) => {
    rspack(configs, (error, stats) => {
      if (error || stats?.hasErrors()) reject(error ?? new Error(stats?.toString('errors-only')));
      else resolve();
    });
  });
}

/** A package's whole main entry for the browser, minified, as a provider serves it. */
export async function bundleLibrary(name: string, vue2: boolean): Promise<string> {
  const path = join(scratch, 'size', name + (vue2 ? '2' : ''));
  await compile([
    {
      mode: 'production',
      target: ['web', 'es2022'],
      context: repository,
      entry: `@esmx/${name}`,
      output: { path, clean: true, module: true, library: { type: 'modern-module' } },
      externalsType: 'module',
      externals: new RegExp(`^(@esmx/(?!${name}$)|react|vue)`),
      resolve: { conditionNames: [...(vue2 ? ['vue2'] : []), '...'] },
    },
  ]);
  return path;
}

const modules = (name: string) => join(repository, 'node_modules', name);

/** Each older major is a layer with its own copy of the adapter, as each provider would have. */
const FRAMEWORKS = {
  react18: {
    alias: {
      react: modules('react18'),
      'react-dom$': modules('react-dom18'),
      'react-dom/client': modules('react-dom18/client.js'),
      'react-dom/server': modules('react-dom18/server.node.js'),
    },
  },
  vue2: {
    alias: { vue$: modules('vue2/dist/vue.runtime.esm.js') },
    conditionNames: ['vue2', '...'],
  },
};

/** Builds the site in `site/` for both sides. */
export async function bundleSite(
  mode: 'development' | 'production',
  folder: string,
): Promise<void> {
  const side = (name: string, config: Configuration): Configuration => ({
    mode,
    devtool: false,
    context: join(repository, 'e2e/router/site'),
    entry: `./${name}.js`,
    // The Vue kit reads names off the namespace, since each major lacks some.
    optimization: { minimize: false, usedExports: false, concatenateModules: false },
    plugins: [
      new rspack.DefinePlugin({
        __VUE_OPTIONS_API__: true,
        __VUE_PROD_DEVTOOLS__: false,
        __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: true,
      }),
    ],
    module: {
      rules: [
        ...(['react18', 'vue2'] as const).flatMap((layer) => [
          { resourceQuery: `?${layer}`, layer, resolve: FRAMEWORKS[layer] },
          { issuerLayer: layer, resolve: FRAMEWORKS[layer] },
        ]),
        { test: /packages[\\/]router[\\/]|control\.js/, layer: 'shared' },
      ],
    },
    ...config,
  });
  await compile([
    side('client', { output: { path: join(folder, 'client'), publicPath: '/assets/' } }),
    side('server', {
      target: 'node',
      output: {
        path: join(folder, 'server'),
        filename: 'main.cjs',
        chunkFilename: '[id].cjs',
        library: { type: 'commonjs2' },
      },
    }),
  ]);
}
