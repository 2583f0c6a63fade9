// The shop in the frameworks that a team would otherwise use, each with its own links and loader.
import path from 'node:path';
import { Project, REPO, runToEnd, startServer } from '../support.mjs';
import { parts } from './parts.mjs';

export const FRAMEWORKS_FOLDER = 'bench/frameworks';
const HOME = path.join(REPO, FRAMEWORKS_FOLDER);
const ENV = { NODE_ENV: 'production', NUXT_TELEMETRY_DISABLED: '1' };

const NOTE_PAGE = `<script setup>import Note from '~/parts/Note.vue';</script><template><Note /></template>`;

const nuxt = {
  name: 'Nuxt',
  build: ['nuxt/bin/nuxt.mjs', 'build'],
  server: '.output/server/index.mjs',
  files: {
    ...parts('vue', 'app/parts', { tag: 'NuxtLink', prop: 'to' }),
    'package.json': { private: true, type: 'module' },
    'nuxt.config.ts': `export default defineNuxtConfig({
      compatibilityDate: '2025-07-15',
      telemetry: false,
      devtools: { enabled: false },
      app: { head: { htmlAttrs: { lang: 'en' } } },
    });`,
    'app/app.vue': `<script setup>
      import Shell from '~/parts/Shell.vue';
      import '~/parts/shell.css';
      </script><template><Shell><NuxtPage /></Shell></template>`,
    'app/pages/index.vue': NOTE_PAGE,
    'app/pages/help/[topic].vue': NOTE_PAGE,
    'app/pages/shop/[category]/[product].vue': NOTE_PAGE,
    // It calls the function itself, as ours does. useFetch would add a request inside the server.
    'app/pages/shop/[category]/index.vue': `<script setup>
      import Category from '~/parts/Category.vue';
      import { findCategory } from '~/parts/catalogue.js';
      import '~/parts/shop.css';
      const slug = useRoute().params.category;
      const { data } = await useAsyncData('category-' + slug, () => findCategory(slug));
      useHead({ title: data.value.title });
      </script><template><Category :category="data" /></template>`,
  },
};

const reactRouter = {
  name: 'React Router',
  build: ['@react-router/dev/bin.cjs', 'build'],
  server: 'server.js',
  files: {
    ...parts('react', 'app/parts', {
      tag: 'Link',
      prop: 'to',
      importLine: "import { Link } from 'react-router';",
    }),
    // By these it picks its default server entry.
    'package.json': {
      private: true,
      type: 'module',
      dependencies: { '@react-router/express': '*', '@react-router/node': '*', isbot: '*' },
    },
    'vite.config.js': `import { reactRouter } from '@react-router/dev/vite';
      export default { plugins: [reactRouter()] };`,
    'app/routes.js': `import { index, route } from '@react-router/dev/routes';
      export default [
        index('parts/Note.jsx'),
        route('help/:topic', 'parts/Note.jsx', { id: 'help' }),
        route('shop/:category', 'category.jsx'),
        route('shop/:category/:product', 'parts/Note.jsx', { id: 'product' }),
      ];`,
    'app/root.jsx': `import { Links, Meta, Outlet, Scripts, ScrollRestoration } from 'react-router';
      import Shell from './parts/Shell.jsx';
      import './parts/shell.css';
      export function Layout({ children }) {
        return <html lang="en"><head><meta charSet="utf-8" /><Meta /><Links /></head>
          <body>{children}<ScrollRestoration /><Scripts /></body></html>;
      }
      export default function App() { return <Shell><Outlet /></Shell>; }`,
    'app/category.jsx': `import Category from './parts/Category.jsx';
      import { findCategory } from './parts/catalogue.js';
      import './parts/shop.css';
      export const loader = ({ params }) => findCategory(params.category);
      export const meta = ({ loaderData }) => [{ title: loaderData.title }];
      export default function Page({ loaderData }) { return <Category category={loaderData} />; }`,
    // What react-router-serve does, less its compression and its log, as ours has neither.
    'server.js': `import { createRequestHandler } from '@react-router/express';
      import express from 'express';
      import * as build from './build/server/index.js';
      express()
        .use('/assets', express.static('build/client/assets', { immutable: true, maxAge: '1y' }))
        .use(createRequestHandler({ build }))
        .listen(process.env.PORT, process.env.HOST);`,
  },
};

export const FRAMEWORKS = { react: reactRouter, vue: nuxt };

/** In the frameworks' own folder, so that it finds their packages before the repository's. */
export const projectOf = ({ files }) => new Project(files, 'shop-', HOME);

export async function buildAndServe({ build: [bin, ...args], server }, project) {
  await runToEnd([path.join(HOME, 'node_modules', bin), ...args], project.root, ENV);
  return startServer([server], project.root, ENV);
}
