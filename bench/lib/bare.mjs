// The bare side of a project: its folder `bare`, built by plain Rspack and served by node:http.
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { rspack } from '@rspack/core';
import { VueLoaderPlugin } from 'rspack-vue-loader';
import { startServer } from './support.mjs';

const SERVER = fileURLToPath(new URL('bare-server.mjs', import.meta.url));
const jsc = {
  target: 'es2022',
  parser: { syntax: 'ecmascript', jsx: true },
  transform: { react: { runtime: 'automatic' } },
};
const vue = { isServerBuild: true, experimentalInlineMatchResource: true };
const VUE_FLAGS = {
  __VUE_OPTIONS_API__: true,
  __VUE_PROD_DEVTOOLS__: false,
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
};

/** Bundles `bare/render.jsx` with its framework, as Esmx bundles a server's code. */
export async function buildBare(project) {
  const stats = await promisify(rspack)({
    mode: 'production',
    target: 'node20',
    context: project.path('bare'),
    entry: './render.jsx',
    devtool: false,
    output: {
      path: project.path('bare/dist'),
      filename: 'render.cjs',
      library: { type: 'commonjs2' },
    },
    // Without `node`, Vue's ES build is taken, whose calls go through no getters.
    resolve: { conditionNames: ['import', 'module', 'require'] },
    optimization: { minimize: false },
    module: {
      rules: [
        { test: /\.vue$/, loader: 'rspack-vue-loader', options: vue },
        { test: /\.jsx$/, loader: 'builtin:swc-loader', options: { jsc } },
      ],
    },
    plugins: [new VueLoaderPlugin(), new rspack.DefinePlugin(VUE_FLAGS)],
  });
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
}

/** The flags are those of bare-server.mjs. */
export const serveBare = (project, flags, env) =>
  startServer([SERVER, ...flags], project.path('bare'), env);
