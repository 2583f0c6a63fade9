// Projects from the real create-vite, with a router, a store and Tailwind added by their guides.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { sh } from '../outside/shell.ts';
import { test } from '../support/page.ts';
import { freePort, REPO, startServer } from '../support/project.ts';
import { count, edit, manifestOf, write } from './shop.ts';

const ABOUT = '<h1 className="underline">About us</h1>';

function addReactRouter(app) {
  edit(
    app,
    'src/main.tsx',
    "import App from './App.tsx'",
    "$&\nimport { BrowserRouter, Link, Route, Routes } from 'react-router'\nimport About from './About.tsx'",
  );
  edit(
    app,
    'src/main.tsx',
    '<App />',
    `<BrowserRouter>
      <nav><Link to="/">Start</Link> <Link to="/about">About</Link></nav>
      <Routes>
        <Route path="/" element={<App />} />
        <Route path="/about" element={<About />} />
      </Routes>
    </BrowserRouter>`,
  );
  write(app, { 'src/About.tsx': `export default function About() {\n  return ${ABOUT}\n}\n` });
}

function addVueRouterAndPinia(app) {
  edit(
    app,
    'src/main.ts',
    "createApp(App).mount('#app')",
    `import { createPinia } from 'pinia'
import { router } from './router'

const pinia = createPinia()
const app = createApp(App)

app.use(pinia)
app.use(router)
app.mount('#app')`,
  );
  edit(
    app,
    'src/components/HelloWorld.vue',
    "import { ref } from 'vue'",
    "import { storeToRefs } from 'pinia'\nimport { useCounter } from '../counter'",
  );
  edit(
    app,
    'src/components/HelloWorld.vue',
    'const count = ref(0)',
    'const { count } = storeToRefs(useCounter())',
  );
  write(app, {
    'src/counter.ts':
      "import { defineStore } from 'pinia'\n\nexport const useCounter = defineStore('counter', { state: () => ({ count: 0 }) })\n",
    'src/App.vue':
      '<template>\n  <nav><RouterLink to="/">Start</RouterLink> <RouterLink to="/about">About</RouterLink></nav>\n  <RouterView />\n</template>\n',
    'src/About.vue': `<template>${ABOUT.replace('className', 'class')}</template>\n`,
    'src/router.ts': `import { createRouter, createWebHistory } from 'vue-router'
import HelloWorld from './components/HelloWorld.vue'

export const router = createRouter({
  history: createWebHistory(import.meta.env.BASE_URL),
  routes: [
    { path: '/', component: HelloWorld },
    { path: '/about', component: () => import('./About.vue') },
  ],
})
`,
  });
}

const APPS = {
  notes: {
    template: 'react-ts',
    packages: ['react-router@7'],
    addRouter: addReactRouter,
    css: 'src/index.css',
    home: 'src/App.tsx',
    shared: 'react',
  },
  diary: {
    template: 'vue-ts',
    packages: ['vue-router@5', 'pinia@4'],
    addRouter: addVueRouterAndPinia,
    css: 'src/style.css',
    home: 'src/components/HelloWorld.vue',
    shared: 'vue',
  },
};

export const VITE_NAMES = Object.keys(APPS);

function filesOf(app) {
  const names = fs
    .readdirSync(app)
    .filter((name) => !/^(node_modules|package(-lock)?\.json)$/.test(name));
  const all = names.flatMap((name) =>
    fs.statSync(path.join(app, name)).isDirectory()
      ? fs
          .readdirSync(path.join(app, name), { recursive: true })
          .map((each) => path.join(name, each))
      : name,
  );
  return Object.fromEntries(
    all
      .filter((name) => fs.statSync(path.join(app, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(app, name), 'latin1')]),
  );
}

/** The same visit for the app alone and under a prefix. */
async function visit(page, base) {
  await page.goto(`${base}/`);
  await expect(page.locator('h1')).toHaveText('Get started');
  await count(page.getByRole('button', { name: /Count is/ }));
  const areLoaded = () =>
    page.locator('img').evaluateAll((all) => all.every((img) => img.naturalWidth > 0));
  await expect.poll(areLoaded).toBe(true);
  const sprite = await page.locator('use').first().getAttribute('href');
  expect(await (await fetch(new URL(sprite, base))).text()).toContain('<symbol');

  await page.getByRole('link', { name: 'About', exact: true }).click();
  await expect(page).toHaveURL(`${base}/about`);
  await expect(page.getByRole('heading', { name: 'About us' })).toHaveCSS(
    'text-decoration-line',
    'underline',
  );
  await page.goBack();
  await expect(page.locator('h1')).toHaveText('Get started');
}

/** For before the hub links them. */
export function viteTests(shop) {
  for (const [name, { template, packages, addRouter, css, home, shared }] of Object.entries(APPS)) {
    test(`create-vite's ${template} is adopted, still runs alone, and runs in dev in the shop`, async ({
      page,
    }) => {
      const app = path.join(shop.outside, name);
      await sh(
        shop.outside,
        process.execPath,
        path.join(REPO, 'node_modules/create-vite/index.js'),
        name,
        '--template',
        template,
        '--no-interactive',
      );
      await sh(app, 'npm', 'install', ...packages, 'tailwindcss@4', '@tailwindcss/vite@4');
      edit(app, 'vite.config.ts', /plugins: \[/, '$&tailwindcss(), ');
      edit(app, 'vite.config.ts', /^/, "import tailwindcss from '@tailwindcss/vite'\n");
      edit(app, css, /^/, '@import "tailwindcss";\n');
      addRouter(app);

      const before = filesOf(app);
      expect(await shop.scaffold(app, 'adopt', '--store', '../store')).toMatch(
        /- index\.html:\d+ .*favicon\.svg/,
      );
      expect(filesOf(app)).toMatchObject(before);
      await sh(app, 'npm', 'install');

      await sh(app, 'npm', 'run', 'build');
      const PORT = await freePort();
      const alone = await startServer(
        ['node_modules/vite/bin/vite.js', 'preview', '--host', '127.0.0.1', '--port', String(PORT)],
        app,
        { PORT },
      );
      // The page goes first, as its images may still be loading.
      await visit(page, alone.url)
        .then(() => page.goto('about:blank'))
        .finally(() => alone.stop());

      const dev = await shop.dev(app);
      await visit(page, `${dev.url}/${name}`);
      const button = page.getByRole('button', { name: /Count is/ });
      await count(button);
      const counted = await button.textContent();
      edit(app, home, 'Get started', 'Edited');
      await expect(page.locator('h1')).toHaveText('Edited');
      await expect(button).toHaveText(counted);
      await page.goto('about:blank');
      await dev.stop();
      edit(app, home, 'Edited', 'Get started');

      expect(await shop.release(app)).not.toMatch(/cannot link|\[[A-Z_]+\]/);
      const { imports, bundled } = manifestOf(app);
      expect([shared in imports, shared in bundled]).toEqual([true, false]);
    });
  }
}

export function liveViteTests(shop, live) {
  for (const name of VITE_NAMES) {
    test(`${name} runs in production, and without ssr: false on the server too`, async ({
      page,
    }) => {
      const served = async (route) => (await fetch(`${live.url}/${name}${route}`)).text();
      const fontSize = () =>
        page.evaluate(() => getComputedStyle(document.documentElement).fontSize);
      expect(await served('')).not.toContain('Get started');
      await visit(page, `${live.url}/${name}`);
      await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
      expect(await fontSize()).toBe('18px');
      expect((await page.getByRole('navigation', { name: 'Shop' }).boundingBox()).x).toBe(0);
      await page.getByRole('link', { name: /Catalogue/ }).click();
      await expect.poll(fontSize).toBe('16px');

      const app = path.join(shop.outside, name);
      edit(app, 'src/entry.routes.ts', 'ssr: false,', '');
      await shop.release(app);
      await expect.poll(() => served('')).toContain('Get started');
      expect(await served('/about')).toContain('About us');
      await visit(page, `${live.url}/${name}`);
    });
  }
}
