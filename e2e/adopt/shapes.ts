// Apps in the other shapes that people write. They use this repository's packages, with no install.
import { expect } from '@playwright/test';
import { svg, test } from '../support/page.ts';
import { count } from './shop.ts';

const REACT = { react: '^19.0.0', 'react-dom': '^19.0.0' };
const ROUTED = { vite: '^8.0.0', ...REACT, 'react-router': '^7.0.0' };

const html = (id, entry) =>
  `<!doctype html><title>Own title</title><div id="${id}"></div>${entry ? `<script type="module" src="/src/${entry}"></script>` : ''}`;

const reactMain = (imports, tree) => `import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
${imports}
createRoot(document.getElementById('root')).render(<StrictMode>${tree}</StrictMode>);`;

const reactApp = (dependencies, files) => ({
  'package.json': { type: 'module', dependencies },
  'index.html': html('root', 'main.jsx'),
  'vite.config.js':
    "import react from '@vitejs/plugin-react'; export default { plugins: [react()] };",
  ...files,
});

const DATA_ROUTES = `import { createContext, useContext } from 'react';
import { Link, redirect, useLoaderData } from 'react-router';
export const Word = createContext('No provider');
const Item = () => <h1>{useContext(Word)} {useLoaderData()}</h1>;
export const routesWith = (go) => [
  { path: '/', element: <><h1>List</h1><Link to="/items/1">First</Link><button onClick={go}>From outside</button></> },
  { path: '/items/:id', loader: ({ params }) => params.id, Component: Item, HydrateFallback: () => null },
  { path: '/old', loader: () => redirect('/items/3'), HydrateFallback: () => null },
];`;

const SHAPES = {
  // On React 18, which the shop does not share.
  cra: {
    'package.json': {
      dependencies: {
        'react-scripts': '5.0.1',
        react: '^18.2.0',
        'react-dom': '^18.2.0',
        'react-router-dom': '^6.22.0',
      },
    },
    'node_modules/react': { symlink: 'node_modules/react18' },
    'node_modules/react-dom': { symlink: 'node_modules/react-dom18' },
    'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
    'public/index.html': html('root'),
    'public/dot.svg': svg('red'),
    'src/logo.svg': svg('green'),
    'src/index.js': reactMain("import App from './App';", '<App />'),
    'src/pages/Item.js': `import { version } from 'react'; import { useParams } from 'react-router-dom';
      export default () => <><h1>Item {useParams().id}</h1><i>React {version}</i></>;`,
    'src/App.js': `import { BrowserRouter as Router, Link, Route, Routes } from 'react-router-dom';
      import Item from 'pages/Item';
      import url, { ReactComponent as Logo } from './logo.svg';
      export default () => (
        <Router future={{ v7_startTransition: true, v7_relativeSplatPath: true }}>
          <Logo id="logo" /><img src={url} /><img src={process.env.PUBLIC_URL + '/dot.svg'} />
          <Routes>
            <Route path="/" element={<><h1>List</h1><Link to="/items/1">First</Link></>} />
            <Route path="/items/:id" element={<Item />} />
          </Routes>
        </Router>
      );`,
  },
  data: reactApp(ROUTED, {
    'src/routes.jsx': DATA_ROUTES,
    'src/router.js': `import { createBrowserRouter } from 'react-router'; import { routesWith } from './routes';
      export const router = createBrowserRouter(routesWith(() => router.navigate('/items/2')), { basename: '/own' });`,
    'src/main.jsx': reactMain(
      "import { RouterProvider } from 'react-router/dom'; import { router } from './router'; import { Word } from './routes';",
      '<Word value="Item"><RouterProvider router={router} /></Word>',
    ),
  }),
  late: reactApp(ROUTED, {
    'src/routes.jsx': DATA_ROUTES,
    'src/App.jsx': `import { useMemo } from 'react'; import { createBrowserRouter, RouterProvider } from 'react-router';
      import { routesWith, Word } from './routes';
      export default function App() {
        const router = useMemo(() => createBrowserRouter(routesWith(() => router.navigate('/items/2'))), []);
        return <Word value="Item"><RouterProvider router={router} /></Word>;
      }`,
    'src/main.jsx': reactMain("import App from './App';", '<App />'),
  }),
  legacy: {
    'package.json': { dependencies: { vite: '^4.0.0', vue: '^2.7.0', 'vue-router': '^3.6.0' } },
    'node_modules/vue': { symlink: 'node_modules/vue2' },
    'node_modules/vue-router': { symlink: 'node_modules/vue-router3' },
    'index.html': html('app', 'main.js'),
    'vite.config.js':
      "export default { resolve: { alias: { '@': path.resolve(__dirname, 'src') } } };",
    'src/App.vue': '<template><router-view /></template>',
    'src/List.vue':
      '<template><div><h1>List</h1><router-link to="/items/1">First</router-link></div></template>',
    'src/Item.vue': '<template><h1>{{ $word }} {{ $route.params.id }}</h1></template>',
    'src/router.js': `import Vue from 'vue'; import VueRouter from 'vue-router'; import List from '@/List.vue';
      Vue.use(VueRouter);
      export default new VueRouter({ routes: [{ path: '/', component: List }, { path: '/items/:id', component: () => import('@/Item.vue') }] });`,
    'src/main.js': `import Vue from 'vue'; import App from './App.vue'; import router from './router';
      Vue.prototype.$word = 'Item';
      new Vue({ router, render: (h) => h(App) }).$mount('#app');`,
  },
  'plain-react': reactApp(
    { vite: '^8.0.0', ...REACT },
    {
      'src/App.jsx': `import { useState } from 'react';
      export default function App({ word }) { const [n, set] = useState(0); return <button onClick={() => set(n + 1)}>{word} {n}</button>; }`,
      'src/main.jsx': reactMain("import App from './App';", '<App word={word} />').replace(
        /createRoot\(.*/,
        "Promise.resolve('Clicks').then((word) => { $& });",
      ),
    },
  ),
  'plain-vue': {
    'package.json': { type: 'module', dependencies: { vite: '^8.0.0', vue: '^3.5.0' } },
    'index.html': html('app', 'main.js'),
    'vite.config.js': "import vue from '@vitejs/plugin-vue'; export default { plugins: [vue()] };",
    'src/App.vue': `<script setup>import { inject, ref } from 'vue'; const word = inject('word'); const n = ref(0);</script>
      <template><button @click="n++">{{ word }} {{ n }}</button></template>`,
    'src/main.js':
      "import { createApp } from 'vue'; import App from './App.vue';\nconst app = createApp(App);\napp.provide('word', 'Clicks');\napp.mount('#app');",
  },
};

export const SHAPE_NAMES = Object.keys(SHAPES);

/** Adopts and releases each. Gives what their builds said. */
export async function releaseShapes({ site, store, scaffold }) {
  const said = {};
  for (const [name, files] of Object.entries(SHAPES)) {
    const all = Object.entries({ ...files, 'package.json': { name, ...files['package.json'] } });
    site.write(Object.fromEntries(all.map(([file, content]) => [`${name}/${file}`, content])));
    await scaffold(site.path(name), 'adopt', '--store', store);
    if (name === 'data') site.edit('data/src/entry.routes.js', 'ssr: false,', '');
    said[name] = await site.build(name);
    expect((await site.run(name, ['publish', store])).code).toBe(0);
  }
  return said;
}

export function shapeTests(shop, live) {
  test("a data router runs in dev, where only it is compiled though the others' source is near", async ({
    page,
  }) => {
    const dev = await shop.site.serve('data', ['dev']);
    await page.goto(`${dev.url}/data/old`);
    await expect(page.locator('main h1')).toHaveText('Item 3');
    expect(dev.output).toContain('Compiled data\n');
    await page.goto('about:blank');
    await dev.stop();
  });

  for (const name of ['cra', 'data', 'late', 'legacy']) {
    test(`the adopted app "${name}" moves under its prefix, with the hub's history`, async ({
      page,
    }) => {
      const shows = async (path, heading) => {
        await expect(page.locator('main h1')).toHaveText(heading);
        await expect(page).toHaveURL(new RegExp(`/${path}/?$`));
      };
      await page.goto(`${live.url}/${name}`);
      await shows(name, 'List');
      await expect(page).toHaveTitle('Own title');
      await page.getByRole('link', { name: 'First' }).click();
      await shows(`${name}/items/1`, 'Item 1');
      await page.getByRole('link', { name: /Catalogue/ }).click();
      await shows('vue', 'Plant catalogue');
      await page.goBack();
      await shows(`${name}/items/1`, 'Item 1');
      await page.goBack();
      await shows(name, 'List');
      if (name !== 'data' && name !== 'late') return;

      await page.getByRole('button', { name: 'From outside' }).click();
      await shows(`${name}/items/2`, 'Item 2');
      await page.goto(`${live.url}/${name}/old`);
      await shows(`${name}/items/3`, 'Item 3');
    });
  }

  test('a data router in a file of its own renders on the server, with its redirects', async () => {
    const get = (path) => fetch(`${live.url}/data/${path}`, { redirect: 'manual' });
    expect(await (await get('items/7')).text()).toMatch(/<h1>Item.{1,20}7<\/h1>/);
    expect((await get('old')).headers.get('location')).toMatch(/\/data\/items\/3$/);
  });

  test("create-react-app's images show, on a React of its own", async ({ page }) => {
    expect(live.builds.cra).toMatch(/cra cannot link ssr-npm-react.*react 19/);
    await page.goto(`${live.url}/cra/items/1`);
    await expect(page.locator('main i')).toHaveText(/React 18/);
    await expect(page.locator('svg#logo')).toBeVisible();
    const widths = () =>
      page.locator('main img').evaluateAll((all) => all.map((img) => img.naturalWidth));
    await expect.poll(widths).toEqual([9, 9]);
  });

  for (const name of ['plain-react', 'plain-vue']) {
    test(`the adopted app "${name}" has no router, and shows at any path`, async ({ page }) => {
      for (const path of ['', '/any/where']) {
        await page.goto(`${live.url}/${name}${path}`);
        await count(page.getByRole('button', { name: /^Clicks/ }));
      }
    });
  }
}
