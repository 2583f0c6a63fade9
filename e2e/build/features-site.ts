import { DOCUMENT, svg } from '../support/page.ts';
import { links, module } from '../support/project.ts';
import { builtBy, viteConfig } from '../vite/builders.ts';

const react = { react: '^19', 'react-dom': '^19' };

/** The same settings, as each builder takes them. */
const SETTINGS = {
  rspack: `async devApp(esmx) {
    const { createRspackReactApp } = await import('@esmx/rspack-react');
    return createRspackReactApp(esmx, {
      definePlugin: { SIDE: { client: '"browser"', server: '"node"' } },
      sassLoader: { additionalData: '$wide: 11px;' },
      config({ config, buildTarget }) { config.resolve.alias.aliased = esmx.resolvePath('src/lib/word.ts'); },
    });
  },`,
  vite: `async devApp(esmx) {
    const { createViteApp } = await import('@esmx/vite');
    return createViteApp(esmx, {
      config: () => ({ resolve: { alias: { aliased: esmx.resolvePath('src/lib/word.ts') } } }),
    });
  },`,
};

/** Small images would be written into the code, and have no URL to check. */
const AS_FILES = 'build: { assetsInlineLimit: 0 },';

const VITE_CONFIGS = {
  'remote/vite.config.ts': viteConfig(['react'], { settings: AS_FILES }),
  'hub/vite.config.ts': viteConfig(['react'], {
    settings: `${AS_FILES}
      environments: { client: { define: { SIDE: '"browser"' } }, ssr: { define: { SIDE: '"node"' } } },
      css: { preprocessorOptions: { scss: { additionalData: '$wide: 11px;' } } },`,
  }),
};

/** A React hub, a scoped remote and a provider that use every kind of file and import. */
export const featuresSite = (builder) =>
  builtBy(builder, {
    ...(builder === 'vite' && VITE_CONFIGS),
    ...module('libs', {
      pkg: { dependencies: { ...react, lodash: '^4' } },
      options: {
        modules: { exports: ['pkg:react', 'pkg:react-dom', 'pkg:lodash', 'pkg:dom-only'] },
      },
      files: {
        'node_modules/dom-only/package.json': { name: 'dom-only', version: '1.0.0' },
        'node_modules/dom-only/index.js': 'exports.title = document.title; exports.kind = "dom";',
      },
    }),
    ...module('remote', {
      pkg: { name: '@team/remote', dependencies: { ...react, lodash: 'workspace:*' } },
      options: {
        modules: {
          links: links('libs'),
          exports: [
            'root:src/facts.ts',
            { panel: './src/Panel.tsx', hooks: './src/hooks.ts' },
            { secret: { client: false, server: './src/secret.ts' } },
          ],
        },
      },
      files: {
        'node_modules/old-dep/package.json': { name: 'old-dep', version: '1.0.0' },
        'node_modules/old-dep/index.js': `var React = require('react'), _ = require('lodash');
        module.exports = { React: React, doubled: _([1, 2]).map(function (n) { return n * 2; }).value() };`,
        'src/facts.ts': `import old from 'old-dep';
        import _, { sum } from 'lodash';
        import { createRoot } from 'react-dom/client';
        export const facts = { React: old.React, createRoot, text: [old.doubled, sum([1, 2]), _.max([4, 5])].join() };`,
        'src/hooks.ts': "export * from 'react';\nexport const own = 1;",
        'src/secret.ts': "export const secret = 'SERVER-ONLY-TEXT';",
        'src/Panel.tsx': `\uFEFFimport styles from './look.module.css';\r
        import logo from './logo.svg';\r
        import './panel.less';\r
        export default function Panel() {\r
          return <div id="panel" className={styles.box}><img id="logo" src={logo} /></div>;\r
        }\r\n`,
        'src/look.module.css': '\uFEFF.box { color: rgb(0, 0, 200); background: url(./dots.svg); }',
        'src/panel.less': '@gap: 7px; #panel { padding: @gap; }',
        'src/logo.svg': svg('red'),
        'src/dots.svg': svg('blue'),
      },
    }),
    ...module('hub', {
      pkg: { dependencies: react },
      options: `{
      modules: { links: { '@team/remote': '../remote/dist' } },
      ${SETTINGS[builder]}
      async server(esmx) {
        const { createServer } = await import('node:http');
        createServer((req, res) => {
          const query = Object.fromEntries(new URLSearchParams(req.url.split('?')[1]));
          if (query.nonce) res.setHeader('content-security-policy',
            "script-src 'nonce-" + query.nonce + "'; style-src 'nonce-" + query.nonce + "'; worker-src 'self'");
          esmx.handler(req, res, { ...query, cssInlineLimit: JSON.parse(query.inline ?? '0') });
        }).listen(process.env.PORT, '127.0.0.1');
      },
    }`,
      files: {
        'tsconfig.json':
          '\uFEFF{ // paths\r\n "compilerOptions": { "paths": { "~/*": ["./src/lib/*"] } } }',
        'src/lib/word.ts': "export enum Word { Hello = 'hello' }",
        'src/data.json': '\uFEFF{ "count": 3 }',
        'src/private.txt': 'PRIVATE-FILE',
        'src/server-only.svg': svg('green'),
        'src/look.module.css': '.box { color: rgb(200, 0, 0); }',
        'src/app.scss': '#shell { margin: $wide; }',
        'src/worker.ts': "import { sum } from 'lodash';\npostMessage(sum([20, 22]));",
        'src/widgets/index.ts': "export { Chart } from './Chart.tsx';",
        'src/widgets/Chart.tsx':
          'import \'./chart.css\';\nexport const Chart = () => <p id="chart">chart</p>;',
        'src/widgets/chart.css': '#chart { color: rgb(0, 100, 0); }',
        'src/helper.ts': 'export function shout(text) { return text.toUpperCase(); }',
        'src/Other.tsx': `import './other.css';
        import { shout } from './helper.ts';
        export default () => <p id="other">{shout('other')}</p>;`,
        'src/other.css': '#other { color: rgb(100, 0, 100); }',
        'src/App.tsx': `import { lazy, Suspense, useEffect } from 'react';
        import { useState } from '@team/remote/hooks';
        import { facts } from '@team/remote/src/facts';
        import { Word } from '~/word';
        import { Word as Again } from 'aliased';
        import data from 'hub/src/data.json';
        import styles from './look.module.css';
        import './app.scss';
        const pages = {
          '/panel': lazy(() => import('@team/remote/panel')),
          '/chart': lazy(() => import('./widgets').then((all) => ({ default: all.Chart }))),
          '/other': lazy(() => import('./Other')),
        };
        export default function App({ first }) {
          const [path, setPath] = useState(first);
          useEffect(() => { window.show = setPath; }, []);
          const Page = pages[path];
          return <div id="shell" className={styles.box}>
            <p id="facts">{[Word.Hello, Again.Hello, data.count, facts.text].join()}</p>
            <img id="by-url" src={new URL('./lib/mark.svg', import.meta.url).href} />
            <Suspense>{Page && <Page />}</Suspense>
          </div>;
        }`,
        'src/lib/mark.svg': svg('black'),
        'src/entry.client.tsx': `import React from 'react';
        import { createRoot, hydrateRoot } from 'react-dom/client';
        import { facts } from '@team/remote/src/facts';
        import { kind } from 'dom-only';
        import App from './App';
        window.report = [SIDE, kind, facts.React === React, facts.createRoot === createRoot];
        window.work = () => new Promise((resolve) => {
          new Worker(new URL('./worker.ts', import.meta.url)).onmessage = ({ data }) => resolve(data);
        });
        hydrateRoot(document.getElementById('app'), <App first={location.pathname} />);`,
        'src/entry.server.tsx': `import { readFileSync } from 'node:fs';
        import React from 'react';
        import { renderToReadableStream } from 'react-dom/server';
        import { facts } from '@team/remote/src/facts';
        import { secret } from '@team/remote/secret';
        import picture from './server-only.svg';
        import { shout } from './helper.ts';
        import App from './App';
        export default async (rc) => {
          const stream = await renderToReadableStream(<App first={rc.params.url.split('?')[0]} />, { nonce: rc.nonce });
          await stream.allReady;
          const html = (await new Response(stream).text()).replace(/<link rel="preload" as="image"[^>]*>/g, '');
          rc.headers.set('x-report', [shout(SIDE), facts.React === React, secret.length,
            readFileSync(new URL('./private.txt', import.meta.url), 'utf8')].join());
          ${DOCUMENT}
          rc.html = rc.html.replace('</body>', '<img id="from-server" src="' + picture + '"></body>');
        };`,
      },
    }),
  });
