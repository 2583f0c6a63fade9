import fs from 'node:fs';
import { expect } from '@playwright/test';
import { linked, test } from '../support/page.ts';
import { module, Project } from '../support/project.ts';

const view = (
  name,
  body,
  script = '',
) => `<template><section id="${name}">${body}</section></template>
<script setup lang="ts">${script}</script>
<style scoped lang="less">@size: 3px; #${name} { margin: @size; }</style>`;

/** One Vue app with no provider, which mounts and renders by hand and never calls `rc.commit()`. */
const files = module('library', {
  pkg: { dependencies: { vue: '^3.5.0' } },
  options: `{
    devApp: (esmx) => import('@esmx/rspack-vue').then((builders) => builders.createRspackVue3App(esmx)),
    async server(esmx) {
      const { createServer } = await import('node:http');
      createServer((req, res) =>
        esmx.middleware(req, res, async () => res.end((await esmx.render({ params: { url: req.url } })).html)),
      ).listen(process.env.PORT, '127.0.0.1');
    },
  }`,
  files: {
    'src/routes.ts': `export const routes = [{
      path: '/',
      component: () => import('./Frame.vue'),
      children: [
        { path: '', component: () => import('./Shelf.vue') },
        { path: 'books/:id', component: () => import('./Book.vue') },
      ],
    }];`,
    'src/App.vue':
      '<template><div><RouterLink to="/">Shelf</RouterLink><RouterLink to="/books/7">Seven</RouterLink><RouterView /></div></template>',
    'src/Frame.vue': view('frame', '<RouterView />', 'const unused = 0;'),
    'src/Shelf.vue': `\uFEFF${view('shelf', 'All books', 'const unused = 0;').replaceAll('\n', '\r\n')}`,
    'src/Note.vue': view(
      'note',
      '{{ text }}',
      "import type { NoteProps } from './types';\ndefineProps<NoteProps>();",
    ),
    'src/types.ts': 'export interface NoteProps { text: string }',
    'src/Book.vue': `${view(
      'book',
      '<h1 :class="$style.title">Book {{ route.params.id }}</h1><button @click="likes++">{{ likes }}</button><Note v-if="route.query.note" text="A note" />',
      `import { defineAsyncComponent, ref } from 'vue';
      import { useRoute } from '@esmx/router-vue';
      const Note = defineAsyncComponent(() => import('./Note.vue'));
      const route = useRoute();
      const likes = ref<number>(0);`,
    )}\n<style module>.title { color: rgb(9, 8, 7); }</style>`,
    'src/create-app.ts': `import { createApp, createSSRApp, h } from 'vue';
      import { RouterPlugin, useProvideRouter } from '@esmx/router-vue';
      import App from './App.vue';
      export function makeApp(router, ssr = false) {
        const root = { setup() { useProvideRouter(router); return () => h(App); } };
        return (ssr ? createSSRApp : createApp)(root).use(RouterPlugin);
      }`,
    'src/entry.client.ts': `import { Router, RouterMode } from '@esmx/router';
      import { makeApp } from './create-app';
      import { routes } from './routes';
      const router = new Router({ appId: 'app', mode: RouterMode.history, routes });
      makeApp(router).mount('#app');
      router.afterEach(() => { window.ready = true; });`,
    'src/entry.server.ts': `import { renderToString } from '@vue/server-renderer';
      import { Router, RouterMode } from '@esmx/router';
      import { makeApp } from './create-app';
      import { routes } from './routes';
      export default async (rc) => {
        const router = new Router({ mode: RouterMode.memory, base: new URL(rc.params.url, 'http://localhost'), routes });
        await router.replace(rc.params.url);
        const html = await renderToString(makeApp(router, true), { importMetaSet: rc.importMetaSet });
        rc.html = \`<!DOCTYPE html><html><head><meta charset="UTF-8">\${rc.preload()}\${rc.css()}</head>
          <body><div id="app">\${html}</div>\${rc.importmap()}\${rc.moduleEntry()}\${rc.modulePreload()}</body></html>\`;
      };`,
  },
});

for (const command of ['preview', 'dev']) {
  test(`a hand-mounted Vue app works under esmx ${command}`, async ({ page }) => {
    const project = new Project(files);
    try {
      const server = await project.serve('library', [command]);
      const get = async (path) => (await fetch(server.url + path)).text();
      for (const path of ['/books/1?note=1', '/', '/books/1', '/books/1?note=1', '/']) {
        const html = await get(path);
        const css = (await Promise.all(linked(html, 'stylesheet').map(get))).join();
        const shown = [...html.matchAll(/<section id="(\w+)"/g)].map(([, id]) => `#${id}`);
        expect(css.match(/#(frame|shelf|book|note)\b/g), server.output).toEqual(shown);
      }

      await page.goto(`${server.url}/books/1?note=1`);
      await page.waitForFunction(() => window.ready);
      await expect(page.locator('#note')).toHaveText('A note');
      await expect(page.locator('h1')).toHaveCSS('color', 'rgb(9, 8, 7)');
      await page.getByRole('link', { name: 'Shelf' }).click();
      await expect(page.locator('#shelf')).toHaveCSS('margin', '3px');
      await page.getByRole('link', { name: 'Seven' }).click();
      await page.getByRole('button').click();
      await expect(page.locator('#book')).toHaveText('Book 71');

      if (command === 'preview') {
        const folder = project.path('library/dist/server');
        const scripts = fs
          .readdirSync(folder, { recursive: true })
          .filter((n) => n.endsWith('.mjs'));
        const code = scripts.map((name) => project.read(`library/dist/server/${name}`)).join();
        // Vue's loader passes a script block through the other loaders twice.
        expect(code).toMatch(/__?esmx_use\(\);/);
        expect(code).not.toMatch(/esmx_use\(\);typeof \w*esmx_use/);
      }
      if (command === 'dev') {
        project.edit('library/src/Book.vue', 'Book {{', 'Volume {{');
        await expect(page.locator('#book')).toHaveText('Volume 71');
        expect(await get('/books/2')).toContain('Volume 2');
      }
      await page.close();
    } finally {
      await project.remove();
    }
  });
}
