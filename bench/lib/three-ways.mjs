// One React app, a hub with two remotes, set up for Esmx, for Module Federation and as a plain app.
import { links, module, peers } from './support.mjs';

export const REMOTES = ['orders', 'catalogue'];
const SHARED = ['react', 'react-dom', '@esmx/router', '@esmx/router-react'];
const react = { dependencies: { react: '^19', 'react-dom': '^19' } };

const panel = (name) => ({
  'src/Panel.tsx': `import { useState } from 'react';
    import { RouterLink } from '@esmx/router-react';
    export default function Panel() {
      const [count, setCount] = useState(0);
      return <section><h2>${name} edition0</h2><RouterLink to="/">Home</RouterLink>
        <button onClick={() => setCount(count + 1)}>{count}</button></section>;
    }`,
});

const shell = {
  'src/entry.client.tsx': `import { Router } from '@esmx/router';
    import { defineReactApp } from '@esmx/router-react';
    import Orders from 'orders/Panel';
    import Catalogue from 'catalogue/Panel';
    const Home = () => <main><Orders /><Catalogue /></main>;
    new Router({ routes: [{ path: '/', app: defineReactApp(), component: Home }] }).start();`,
};

const page = (head, scripts) =>
  `<!doctype html><html><head><link rel="icon" href="data:,">${head}</head><body><div id="app"></div>${scripts}</body></html>`;

/** With `clientOnly`, nothing is built that the Federation builds do not make too. */
function esmxFiles(clientOnly) {
  const side = (source) => (clientOnly ? { client: source, server: false } : source);
  const options = (modules, more = '') => `{
    types: false, modules: ${JSON.stringify(modules)}, ${more}
    devApp: async (esmx) => (await import('@esmx/rspack-react')).createRspackReactApp(esmx, { devBuild: ${!clientOnly} }),
  }`;
  const postBuild = `async postBuild(esmx) {
    await esmx.write('../site/index.html', (await esmx.render()).html);
    await esmx.writeAssets('../site');
  },`;
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a template.
  const html = page('${rc.preload()}', '${rc.importmap()}${rc.moduleEntry()}${rc.modulePreload()}');
  return Object.assign(
    module('libs', {
      pkg: react,
      options: options({ exports: SHARED.map((name) => ({ [name]: side(`pkg:${name}`) })) }),
    }),
    ...REMOTES.map((name) =>
      module(name, {
        pkg: react,
        options: options({ links: links('libs'), exports: [{ Panel: side('./src/Panel.tsx') }] }),
        files: panel(name),
      }),
    ),
    module('hub', {
      pkg: react,
      options: options({ links: links('libs', ...REMOTES) }, postBuild),
      files: {
        ...shell,
        'src/entry.server.ts': `export default (rc) => { rc.html = \`${html}\`; };`,
      },
    }),
  );
}

const CONFIG = `import path from 'node:path';
import { rspack } from '@rspack/core';
export const at = (...parts) => path.join(import.meta.dirname, ...parts);
export const config = (name, way, { refresh = false, resolve, ...more }) => ({
  mode: 'production', devtool: false, context: at(name), entry: {}, target: ['web', 'es2020'],
  output: { path: at(way, name), uniqueName: name, publicPath: '/' + name + '/', filename: '[name].[contenthash].js' },
  resolve: { extensions: ['.tsx', '.ts', '.js'], ...resolve },
  module: { rules: [{ test: /\\.tsx$/, loader: 'builtin:swc-loader', options: { jsc: {
    target: 'es2022', parser: { syntax: 'typescript', tsx: true },
    transform: { react: { runtime: 'automatic', development: refresh, refresh } },
  } } }] },
  ...more,
});
export const html = (filename) => new rspack.HtmlRspackPlugin({ filename, templateContent: ${JSON.stringify(page('', ''))} });
export const alias = { 'orders/Panel': at('orders/src/Panel.tsx'), 'catalogue/Panel': at('catalogue/src/Panel.tsx') };
export const build = (configs) => rspack(configs, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
});`;

/** By default each remote also bundles every shared package, as a fallback. Ours never do. */
const federation = (
  way,
  ofRemotes,
) => `import { ModuleFederationPlugin } from '@module-federation/enhanced/rspack';
import { build, config, html } from './config.mjs';
const shared = (more) => Object.fromEntries(${JSON.stringify([...SHARED, 'react/', 'react-dom/'])}.map((name) => [name, { singleton: true, ...more }]));
const federate = (options) => new ModuleFederationPlugin({
  shared: shared(), dts: false, shareStrategy: 'loaded-first', ...options,
});
const remotes = ${JSON.stringify(REMOTES)};
build([
  ...remotes.map((name) => config(name, '${way}', {
    plugins: [federate({ name, shared: shared(${JSON.stringify(ofRemotes)}), filename: 'remoteEntry.js', exposes: { './Panel': './src/Panel.tsx' } })],
  })),
  config('hub', '${way}', {
    entry: './src/entry.client.tsx',
    plugins: [html('../index.html'), federate({
      name: 'hub', experiments: { asyncStartup: true },
      remotes: Object.fromEntries(remotes.map((name) => [name, name + '@/' + name + '/remoteEntry.js'])),
    })],
  }),
]);`;

const PLAIN = `import { alias, build, config, html } from './config.mjs';
build(config('hub', 'plain', { entry: './src/entry.client.tsx', resolve: { alias }, plugins: [html('../index.html')] }));`;

const PLAIN_DEV = `import { rspack } from '@rspack/core';
import { RspackDevServer } from '@rspack/dev-server';
import { ReactRefreshRspackPlugin } from '@rspack/plugin-react-refresh';
import { alias, config, html } from './config.mjs';
const compiler = rspack(config('hub', 'plain', {
  mode: 'development', devtool: 'cheap-module-source-map', output: { publicPath: '/' }, refresh: true,
  entry: './src/entry.client.tsx', resolve: { alias }, plugins: [html('index.html'), new ReactRefreshRspackPlugin()],
}));
await new RspackDevServer({ host: '127.0.0.1', port: Number(process.env.PORT), hot: true }, compiler).start();`;

export const threeWays = (clientOnly) => ({
  ...esmxFiles(clientOnly),
  ...peers('@module-federation', '@rspack/dev-server'),
  'config.mjs': CONFIG,
  'federation.mjs': federation('federation', {}),
  'lean.mjs': federation('lean', { import: false }),
  'plain.mjs': PLAIN,
  'plain-dev.mjs': PLAIN_DEV,
});
