// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the texts of source files.
import { ROUTER_ENTRIES } from '../../packages/create-esmx/src/templates/entries.ts';
import { DOCUMENT, svg } from '../support/page.ts';
import { links, module } from '../support/project.ts';
import { builtBy, viteConfig } from '../vite/builders.ts';

const react = { react: '^19', 'react-dom': '^19' };
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

/** A plugin that shows each time it has run: `--runs: 0` becomes `--runs: 1`. */
const COUNTER = `{ postcssPlugin: 'counter', Once(root) {
  root.walkDecls('--runs', (each) => { each.value = String(Number(each.value) + 1); });
} }`;

function remote(name, { builder, settings = '{}', modules = {}, pkg, files }) {
  const all = { links: links('libs'), exports: [{ routes: './src/routes.ts' }], ...modules };
  const devApp = builder
    ? `devApp: async (esmx) => (await import('${builder[0]}')).${builder[1]}(esmx, ${settings}),`
    : '';
  return module(name, {
    pkg,
    options: `{ types: false, modules: ${JSON.stringify(all)}, ${devApp} }`,
    files: { '.gitignore': 'dist\n.dist-*\n', ...files },
  });
}

const hub = module('hub', {
  pkg: { dependencies: react },
  options: `{
    types: false,
    modules: { links: ${JSON.stringify(links('libs', 'orders', 'shop', 'old'))} },
    async server(esmx) {
      const { createServer } = await import('node:http');
      createServer((req, res) => esmx.handler(req, res, { base: req.headers['x-base'] }))
        .listen(process.env.PORT, '127.0.0.1');
    },
    postBuild: (esmx) => esmx.writeAssets('../cdn'),
  }`,
  files: {
    '.env': 'VITE_OWNER=hub\nVITE_HUB_ONLY=yes',
    'public/robots.txt': 'User-agent: *',
    'public/hub.svg': svg('black'),
    'public/manifest.json': { name: 'The hub' },
    'public/index.html': '<p>%PUBLIC_URL%</p>',
    'public/.well-known/apple-app-site-association': '{}',
    'public/.env': 'HIDDEN=1',
    'src/routes.tsx': `import { defineReactApp, RouterView } from '@esmx/router-react';
      import { useEffect } from 'react';
      function Shell() {
        useEffect(() => { window.ready = true; }, []);
        return <><img id="hub-logo" src="/hub.svg" />
          <a id="robots" href="/robots.txt">{import.meta.env.VITE_OWNER} {import.meta.env.BASE_URL}</a>
          <RouterView /></>;
      }
      export const routes = [{ path: '/', app: defineReactApp(), component: Shell, children: [
        { path: 'orders', lazy: () => import('orders/routes') },
        { path: 'shop', lazy: () => import('shop/routes') },
        { path: 'old', lazy: () => import('old/routes') },
        { path: '', component: () => 'home' },
      ] }];`,
    // A template's own rules for buttons must lose to the remotes' and to Tailwind's.
    'src/styles.css': ROUTER_ENTRIES['src/styles.css'],
    'src/entry.client.ts': ROUTER_ENTRIES['src/entry.client.ts'],
    'src/entry.server.ts': `import { Router } from '@esmx/router';
      import { routes } from './routes';
      export default async (rc) => {
        const { url, req, res } = rc.params;
        const router = new Router({ routes, req, res });
        await router.replace(url);
        const html = await router.renderToString();
        ${DOCUMENT}
      };`,
  },
});

const page = (name) =>
  `{ path: '${name.toLowerCase()}', asyncComponent: () => import('./${name}') }`;

const orders = remote('orders', {
  pkg: { dependencies: { ...react, '@emotion/react': '^11', prober: '*' } },
  builder: ['@esmx/rspack-react', 'createRspackReactApp'],
  settings: `{
    definePlugin: { 'import.meta.env.RELEASE': '"spring"' },
    async config({ config, buildTarget }) {
      if (buildTarget === 'node') return;
      const { rspack } = await import('@esmx/rspack');
      config.plugins.push(new rspack.EnvironmentPlugin({ BY_PLUGIN: 'plugged' }));
      config.module.rules.push(
        { test: /\\.svg$/, resourceQuery: /react/, use: ['@svgr/webpack'] },
        { test: /\\.icon\\.svg$/, use: ['@svgr/webpack'] },
        { test: /\\.small\\.svg$/, loader: esmx.resolvePath('shrink.cjs') },
        { test: /\\.text\\.scss$/, use: [{ loader: 'css-loader', options: { exportType: 'string', sourceMap: false } }, 'sass-loader'] },
        { test: /\\.sass$/, loader: 'sass-loader' },
      );
    },
  }`,
  files: {
    'shrink.cjs': 'module.exports = (text) => text.replaceAll(\'"9"\', \'"5"\');',
    'base.json': { compilerOptions: { jsxImportSource: '@emotion/react' } },
    'tsconfig.json': { extends: './base.json' },
    'postcss.config.js': `module.exports = { plugins: ['@tailwindcss/postcss', ${COUNTER}] };`,
    '.env':
      '\uFEFFVITE_OWNER=orders\r\nVITE_API=${ORIGIN}/api # where\r\nVITE_LAYER=env\r\nVITE_REAL=file\r\n' +
      'export PUBLIC_PRICE="\\$5 ${NONE:-each}"\r\nREACT_APP_NAME=cra\r\nDB_PASSWORD=TOP-SECRET\r\n',
    '.env.local': utf16('ORIGIN=https://café.example\r\nVITE_LAYER=local'),
    '.env.production': 'VITE_LAYER=production',
    '.env.development.local': 'VITE_LAYER=development',
    'public/logo.svg': svg('red'),
    'public/img/a+b é#1.svg': svg('green'),
    'public/flags/fr.svg': svg('blue'),
    'public/data.json': { stock: 3 },
    'public/data.json.gz': 'not the same data',
    'public/manifest.json': { name: 'Orders' },
    'public/LICENSE': 'MIT',
    'node_modules/prober/package.json': Buffer.from(
      '{ "name": "prober", "author": "Ren\xe9" }',
      'latin1',
    ),
    'node_modules/prober/index.js': 'exports.debug = String(process.env.PROBER_DEBUG);',
    'src/routes.ts': `export default { children: [${['Env', 'Styles', 'Files', 'Rules', 'Loading', 'Globbed'].map(page)}] };`,
    'src/Env.tsx': `import { debug } from 'prober';
      const { VITE_OWNER, VITE_NONE = 'default' } = import.meta.env;
      const { REACT_APP_NAME } = process.env;
      const key = ['VITE', 'API'].join('_');
      const { SSR, ...whole } = import.meta.env;
      if (import.meta.env.VITE_MOCKS === 'on') import('./not-there');
      if (import.meta.env?.SSR) import('./server-only').then(() => process.env.DB_URL);
      const values = [VITE_OWNER, VITE_NONE, import.meta.env[key], import.meta.env?.VITE_REAL,
        import.meta.env.RELEASE, process.env.BY_PLUGIN, process.env.REACT_APP_NAME, REACT_APP_NAME, debug,
        String(import.meta.env.DB_PASSWORD),
        String(process.env.API_HOST)];
      const parts = import.meta.glob('./parts/*.ts', { eager: true, import: 'default' });
      export default () => <><p id="values">{values.join()}</p><p id="whole">{JSON.stringify(whole)}</p>
        <p id="parts">{JSON.stringify(parts)}</p></>;`,
    'src/server-only.ts': "console.assert('SERVER-BRANCH');",
    'src/parts/a.ts': `export default 'A';
      if (import.meta.hot) {
        import.meta.hot.dispose((data) => { data.was = 'A'; });
        import.meta.hot.accept((next) => { window.accepted = import.meta.hot.data.was + next.default; });
      }`,
    'src/Styles.tsx': `import { useState } from 'react';
      import './tw.css';
      import './a.less';
      import './b.scss';
      import classes from './c.module.css';
      export default function Styles() {
        const [count, setCount] = useState(0);
        return <div id="less"><div id="sass"><div id="module" className={classes.box}>
          <button id="tw" className="site-button p-4" onClick={() => setCount(count + 1)}>{count}</button>
          <p id="emotion" css={{ color: 'rgb(1, 2, 3)' }} />
        </div></div></div>;
      }`,
    'src/tw.css': '@import "tailwindcss";',
    'src/a.less': '@runs: 0; #less { --runs: @runs; }',
    'src/b.scss': '$runs: 10; #sass { --runs: #{$runs}; }',
    'src/c.module.css': '.box { --runs: 20; }',
    'src/Files.tsx': `import { useEffect } from 'react';
      import logo from '/logo.svg';
      import elsewhere from '/elsewhere.png';
      import { stock } from '/data.json';
      import odd from './a+b 100%.svg';
      import hashed from './c#d é.svg';
      import './files.css';
      const country = ['fr'][0];
      export default function Files() {
        useEffect(() => {
          window.fetchData = () => fetch('/data.json').then((response) => response.json());
          window.work = () => new Promise((resolve) => {
            const worker = new Worker(new URL('./worker.ts', import.meta.url));
            worker.onmessage = ({ data }) => resolve(data);
            worker.postMessage(21);
          });
        }, []);
        return <div id="files" style={{ borderImageSource: 'url(/logo.svg)' }}>
          <img src="/logo.svg" /><img src={logo} /><img src={\`\${import.meta.env.BASE_URL}logo.svg\`} />
          <img src="/img/a+b é%231.svg" /><img srcSet="/logo.svg 1x, /flags/fr.svg 2x" />
          <img src={\`/flags/\${country}.svg\`} /><img src={new URL('/logo.svg', import.meta.url).href} />
          <img src={require('/logo.svg')} /><img className="odd" src={odd} /><img className="odd" src={hashed} />
          <a href={elsewhere}>{stock}</a><a href="/account/terms.pdf">/logo.svg</a>
        </div>;
      }`,
    'src/a+b 100%.svg': svg('teal'),
    'src/c#d é.svg': svg('pink'),
    'src/files.css':
      '#files { background: url(/logo.svg?v=2); } #unused { background: url("/elsewhere.png"); }',
    'src/worker.ts':
      "onmessage = async ({ data }) => postMessage((await import('./double')).double(data));",
    'src/double.ts': 'export const double = (n) => n * 2;',
    'src/Rules.tsx': `import Asked from './plain.svg?react';
      import plain from './plain.svg';
      import Icon from './star.icon.svg';
      import iconUrl from './star.icon.svg?url';
      import small from './photo.small.svg';
      import text from './sheet.text.scss';
      import './indented.sass';
      export default () => <div id="rules"><Asked /><Icon />
        <img src={plain} /><img src={iconUrl} /><img src={small} /><p>{text.replace(/\\s/g, '')}</p></div>;`,
    'src/plain.svg': svg('gray'),
    'src/star.icon.svg': svg('gold'),
    'src/photo.small.svg': svg('navy'),
    'src/sheet.text.scss': '$n: 2px; a { top: $n; }',
    'src/indented.sass': '#rules\n  margin: 6px\n',
    'src/Loading.tsx': `const attempt = () => import('./broken').then(() => 'half-made', (error) => error);
      const first = await attempt();
      const same = first === (await attempt());
      export default () => <p id="loading">{first.message} {String(same)}</p>;`,
    'src/Globbed.tsx': `import { lazy } from 'react';
      const Part = lazy(import.meta.glob('./lazy/*.tsx')['./lazy/One.tsx']);
      export default () => <Part />;`,
    ...Object.fromEntries(
      ['One', 'Two'].flatMap((name) => [
        [
          `src/lazy/${name}.tsx`,
          `import './${name}.css'; export default () => <p id="${name}" />;`,
        ],
        [`src/lazy/${name}.css`, `#${name} { top: 4px; }`],
      ]),
    ),
    'src/broken.ts': "throw new Error('at load');\nexport const value = 1;",
  },
});

const shop = remote('shop', {
  pkg: { dependencies: { vue: '^3.5' } },
  files: {
    'postcss.config.ts': `import tailwind from '@tailwindcss/postcss';
      const plugins: unknown[] = [tailwind(), ${COUNTER}];
      export default { plugins };`,
    'public/logo.svg': svg('orange'),
    'public/terms.pdf': 'terms',
    'src/routes.ts': `import { defineVueApp } from '@esmx/router-vue';
      import Page from './Page.vue';
      export default { app: defineVueApp(), children: [{ path: '', component: Page }] };`,
    'src/tw.css': '@import "tailwindcss";',
    'src/Page.vue': `<script setup>
      import { onMounted, ref } from 'vue';
      import Block from './Block.vue';
      import Form from './Form';
      import './tw.css';
      const count = ref(0);
      const logo = import.meta.env.BASE_URL + 'logo.svg';
      onMounted(() => { window.mounted = true; });
      </script>
      <template><div id="files" class="p-4">
        <img src="/logo.svg"><img :src="logo"><img :src="count < 0 ? '' : '/logo.svg'">
        <div>${'<i title="static"><img src="/logo.svg"></i>'.repeat(12)}</div>
        <a href="/terms.pdf">/logo.svg</a><a href="/account/terms.pdf" />
        <button id="count" class="applied" @click="count++">{{ count }}</button>
        <p id="module" :class="$style.box" /><Form /><Block />
      </div></template>
<style scoped>
@reference "./tw.css";
.applied { @apply p-8; --runs: 0; }
#files { background: url(/logo.svg); }
</style>
<style module lang="less">@runs: 10; .box { --runs: @runs; }</style>`,
    'src/Form.tsx': `import { defineComponent, ref } from 'vue';
      const Card = defineComponent((_, { slots }) => () => <p id="card">{slots.title?.()}:{slots.default?.()}</p>);
      export default defineComponent(() => {
        const text = ref<string>('x');
        return () => <div><input v-model={text.value} /><b id="shown" v-show={text.value === 'x'}>b</b>
          <Card v-slots={{ title: () => 'Title' }}>{text.value}</Card></div>;
      });`,
    'src/Block.vue': `<script lang="tsx">
      import { defineComponent } from 'vue';
      export default defineComponent(() => () => <em id="block" v-show={true as boolean}>block</em>);
      </script>`,
  },
});

const old = remote('old', {
  pkg: { dependencies: { vue: '^2.7', 'vue-server-renderer': '^2.7' } },
  files: {
    'node_modules/vue': { symlink: 'node_modules/vue2' },
    '.postcssrc.yml': 'plugins:\n  ./counter.cjs:\n    step: 1\n',
    'counter.cjs': `module.exports = ({ step }) => (${COUNTER.replace('+ 1', '+ step')});`,
    'public/logo.svg': svg('purple'),
    'src/routes.ts': `export default { children: [
      { path: 'early', lazy: () => import('./early.js') }, { path: '', lazy: () => import('./native.js') }] };`,
    'src/element.js': `import Vue from 'vue';
      import Element from 'element-ui';
      Vue.use(Element);`,
    'src/early.js': `import './element';
      export default { app: () => ({ mount() {}, unmount() {}, renderToString: () => '<p>early</p>' }),
        children: [{ path: '' }] };`,
    'src/native.js': `import { defineVueApp } from '@esmx/router-vue';
      import './element';
      import Page from './Page.vue';
      export default { app: defineVueApp(), children: [{ path: '', component: Page }] };`,
    'src/Page.vue': `<template><div id="files"><img src="/logo.svg"><el-button>Element</el-button><Field /></div></template>
<script>
import Field from './Field.jsx';
export default { components: { Field }, mounted() { window.mounted = true; } };
</script>
<style scoped lang="scss">#files { --runs: 0; background: url(/logo.svg); }</style>`,
    'src/Field.jsx': `export default { data: () => ({ text: 'x' }),
      render() { return <p id="field"><input vModel={this.text} />{this.text}</p>; } };`,
  },
});

const site = {
  ...module('libs', {
    pkg: { dependencies: react },
    options: `{
      types: false,
      modules: { exports: ['pkg:react', 'pkg:react-dom', 'pkg:@esmx/router', 'pkg:@esmx/router-react'] },
      devApp: async (esmx) => (await import('@esmx/rspack')).createRspackApp(esmx, { devBuild: false }),
    }`,
  }),
  ...hub,
  ...orders,
  ...shop,
  ...old,
};

const TAILWIND = "import tailwindcss from '@tailwindcss/vite';";

/** What a Vite project has in place of Rspack's settings. Vite itself refuses the lines that go. */
const inVite = {
  'libs/src/entry.node.ts': site['libs/src/entry.node.ts'].replace(
    "rspack')).createRspackApp",
    "vite')).createViteApp",
  ),
  'orders/src/entry.node.ts': site['shop/src/entry.node.ts'],
  'orders/postcss.config.js': `export default { plugins: [${COUNTER}] };`,
  'orders/vite.config.ts': viteConfig(['react'], {
    imports: TAILWIND,
    more: "tailwindcss(), { name: 'own', config: () => ({ define: { 'process.env.BY_PLUGIN': '\"plugged\"' } }) }",
    settings: `define: { 'import.meta.env.RELEASE': '"spring"' }, build: { assetsInlineLimit: 0 },`,
  }),
  'orders/node_modules/prober/package.json': { name: 'prober' },
  'orders/src/Rules.tsx': 'export default () => null;',
  'orders/src/Files.tsx': site['orders/src/Files.tsx']
    .replace("import elsewhere from '/elsewhere.png'", "const elsewhere = '/elsewhere.png'")
    .replace("import { stock } from '/data.json'", 'const stock = 3')
    .replace("require('/logo.svg')", 'logo')
    .replace('c#d é', 'c d é'),
  'orders/src/c d é.svg': svg('pink'),
  'orders/src/files.css': '#files { background: url(/logo.svg?v=2); }',
  'shop/postcss.config.ts': `export default { plugins: [${COUNTER}] };`,
  'shop/vite.config.ts': viteConfig(['vue'], {
    imports: `${TAILWIND} import vueJsx from '@vitejs/plugin-vue-jsx';`,
    more: 'vueJsx(), tailwindcss()',
  }),
};

/**
 * A React hub with React, Vue 3 and Vue 2 remotes, each set up as a project of its kind is. Vue 2
 * stays with Rspack.
 */
export function siteOf(builder) {
  return builtBy(builder, { ...site, ...(builder === 'vite' && inVite) }, [
    'libs',
    'hub',
    'orders',
    'shop',
  ]);
}
