import fs from 'node:fs';
import path from 'node:path';
import { DOCUMENT } from '../support/page.ts';
import { links, module, REPO } from '../support/project.ts';
import { viteConfig } from './builders.ts';

const react = { react: '^19', 'react-dom': '^19' };

/** The files that create-vite writes for a React project. */
function template() {
  const folder = path.join(REPO, 'node_modules/create-vite/template-react-ts');
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => path.extname(name));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name))]));
}

const { 'package.json': json, ...files } = template();
const pkg = JSON.parse(json);

/** A project of create-vite's as a remote, with the settings that teams add, in a site built by Rspack. */
export const site = {
  ...module('libs', {
    pkg: { dependencies: react },
    options: { types: false, modules: { exports: ['pkg:react', 'pkg:react-dom', 'pkg:lodash'] } },
  }),
  ...module('team', {
    pkg: { ...pkg, name: 'team', version: '1.0.0', devDependencies: { '@esmx/vite': '*' } },
    options: {
      modules: {
        links: links('libs'),
        aliases: { greeting: 'other-greeting' },
        exports: [{ Page: './src/Page.tsx' }],
      },
    },
    files: {
      ...files,
      'tsconfig.app.json': String(files['tsconfig.app.json']).replace(
        '"compilerOptions": {',
        '"compilerOptions": { "paths": { "@/*": ["./src/*"] },',
      ),
      'vite.config.ts': viteConfig(['react'], {
        imports:
          "import { text } from 'node:stream/consumers'; import { edition } from './edition.ts';",
        more: `{ name: 'extra', generateBundle() { this.emitFile({ type: 'asset', fileName: 'extra.txt', source: 'extra' }); } },
          { name: 'mock', configureServer({ middlewares, config }) {
            middlewares.use(async (req, _, next) => { req.body = await text(req); next(); });
            middlewares.use(Object.keys(config.server.proxy)[0], (req, res) => res.writeHead(201).end([edition, req.url, req.body].join()));
            return () => middlewares.use('/faulty', () => { throw new Error('No such mock'); });
          } }`,
        settings: `base: '/alone/', publicDir: 'static', envPrefix: ['VITE_', 'TEAM_'],
          define: { __EDITION__: JSON.stringify(edition) },
          resolve: { alias: { '@': new URL('./src', import.meta.url).pathname } },
          server: { port: 1, open: true, proxy: { '/mock': 'http://127.0.0.1:1' } },
          build: { outDir: 'alone', cssCodeSplit: false, rollupOptions: { input: 'index.html', output: { entryFileNames: 'js/[name].js' } } },`,
      }),
      'edition.ts': "export const edition = 'first';",
      '.env': 'TEAM_NAME=blue',
      'styles/_colour.scss': '$colour: rgb(1, 1, 1);',
      'node_modules/other-greeting/package.json': { name: 'other-greeting', version: '1.0.0' },
      'node_modules/other-greeting/index.js':
        "exports.greeting = 'hello'; exports.React = require('react');",
      'node_modules/late/package.json': { name: 'late', version: '1.0.0' },
      'node_modules/late/index.js': "exports.late = 'late';",
      'node_modules/broken/package.json': { name: 'broken', version: '1.0.0' },
      'node_modules/broken/index.js': '\nexport const = 1;',
      'src/page.scss': "@use '../styles/colour'; #facts { color: colour.$colour; }",
      'src/model.ts': 'export const model = { size: 1 };',
      // Not only components, so React's plugin finds only in the browser that it cannot take an update.
      'src/Label.tsx':
        'export const extras = {};\nexport const Label = () => <b id="label">before</b>;',
      'src/Page.tsx': `import React from 'react';
        import * as other from 'greeting';
        import App from '@/App.tsx';
        import { Label } from '@/Label.tsx';
        import { model } from '@/model.ts';
        import './page.scss';
        declare const __EDITION__: string;
        export default function Page(props: { model?: typeof model }) {
          const facts = [__EDITION__, import.meta.env.TEAM_NAME, other.greeting, other.React === React, model.size];
          return <><p id="facts">{facts.join()}</p><Label /><App /></>;
        }`,
    },
  }),
  ...module('hub', {
    pkg: { dependencies: react },
    options: { modules: { links: links('libs', 'team') } },
    files: {
      'tsconfig.json': {
        compilerOptions: {
          jsx: 'react-jsx',
          module: 'esnext',
          moduleResolution: 'bundler',
          types: [],
          noEmit: true,
          skipLibCheck: true,
        },
        files: ['src/typed.tsx'],
      },
      'src/typed.tsx':
        "import Page from 'team/Page';\nexport const page = <Page model={{ size: 'large' }} />;",
      'src/entry.client.tsx': `import { hydrateRoot } from 'react-dom/client';
        import Page from 'team/Page';
        hydrateRoot(document.getElementById('app'), <Page />);`,
      'src/entry.server.tsx': `import { renderToString } from 'react-dom/server';
        import Page from 'team/Page';
        import { text } from 'node:stream/consumers';
        export default async (rc) => {
          if (rc.params.url === '/echo') return void (rc.html = await text(rc.params.req));
          const html = renderToString(<Page />).replace(/<link rel="preload"[^>]*>/g, '');
          ${DOCUMENT}
        };`,
    },
  }),
};
