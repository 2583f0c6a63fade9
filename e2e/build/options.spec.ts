import fs from 'node:fs';
import { expect } from '@playwright/test';
import { DOCUMENT, svg, test } from '../support/page.ts';
import { links, module, Project } from '../support/project.ts';

const picture = (name) => ({
  'src/mark.svg': svg('red'),
  'src/picture.ts': `import url from './mark.svg';\nexport default '<img id="${name}" src="' + url + '">';`,
});

const files = {
  ...module('fixed', {
    options: `{
      basePathPlaceholder: false,
      isProd: false,
      modules: { lib: true, exports: [{ picture: './src/picture', web: './src/web.js', disk: './src/disk.js', theme: './src/theme.css' }] },
      packs: { enable: true, outputs: ['out/a.tgz', 'out/b.tgz'] },
    }`,
    files: {
      ...picture('fixed'),
      'src/entry.client.ts': 'this is not even code',
      'src/web.js': "export const where = 'web';",
      'src/disk.js': "export const where = 'disk';",
      'src/theme.css':
        '@font-face { font-family: Own; src: url(./own.woff2); }\nbody { margin: 5px; }',
      'src/own.woff2': 'a font',
    },
  }),
  ...module('old-vue', {
    pkg: { dependencies: { vue: '^2.7.0' } },
    options: `{
      basePathPlaceholder: '@@BASE@@',
      modules: { exports: [{ picture: './src/picture.ts', card: './src/card.ts' }] },
      devApp: async (esmx) => (await import('@esmx/rspack-vue')).createRspackVue2App(esmx, {
        vueLoader: { compilerOptions: { delimiters: ['[[', ']]'] } },
        lessLoader: { additionalData: '@wide: 4px;' },
      }),
    }`,
    files: {
      ...picture('custom'),
      'node_modules/vue': { symlink: 'node_modules/vue2' },
      'src/Card.vue': `<template><p id="card" :class="$style.card">[[ 1 + 1 ]]</p></template>
        <style module lang="less">.card { padding: @wide; }</style>`,
      'src/card.ts': `import Vue from 'vue';
        import Card from './Card.vue';
        export default async () => import.meta.env.SSR
          ? (await import('vue-server-renderer')).createRenderer().renderToString(new Vue(Card))
          : new Vue(Card).$mount('#card');`,
    },
  }),
  ...module('hub', {
    options: `{
      modules: {
        links: ${JSON.stringify(links('fixed', 'old-vue'))},
        imports: { storage: { client: 'fixed/web', server: 'fixed/disk' } },
      },
      async devApp(esmx) {
        const { createRspackHtmlApp } = await import('@esmx/rspack');
        return createRspackHtmlApp(esmx, { minimize: false, target: { client: 'chrome 70' } });
      },
      async server(esmx) {
        const { createMiddleware, mergeMiddlewares } = await import('@esmx/core');
        const note = (req, res, next) => { res.setHeader('x-note', 'first'); next(); };
        const middleware = mergeMiddlewares([note, createMiddleware(esmx)]);
        (await import('node:http'))
          .createServer((req, res) => middleware(req, res, () => esmx.handler(req, res, { base: '/cn' })))
          .listen(process.env.PORT, '127.0.0.1');
      },
    }`,
    files: {
      'src/note.txt': 'as text',
      'src/entry.client.ts': `import 'fixed/theme';
        import card from 'old-vue/card';
        import { where } from 'storage';
        import raw from './note.txt?raw';
        import inline from './note.txt?inline';
        import url from './note.txt?url';
        const unminifiedName = window.absent?.member ?? where;
        card().then(async () => {
          const fetched = await Promise.all([inline, url].map(async (each) => (await fetch(each)).text()));
          window.report = [unminifiedName, raw, ...fetched];
        });`,
      'src/entry.server.ts': `import fixed from 'fixed/picture';
        import card from 'old-vue/card';
        import custom from 'old-vue/picture';
        import { where } from 'storage';
        export default async (rc) => {
          const html = fixed + custom + '<p id="where">' + where + '</p>' + (await card());
          ${DOCUMENT}
        };`,
    },
  }),
};

test('each option of core and the builders has its effect', async ({ page }) => {
  const project = new Project(files);
  try {
    const server = await project.serve('hub', ['preview']);
    const response = await page.goto(server.url);
    expect(response.headers()['x-note'], server.output).toBe('first');
    await expect
      .poll(() => page.evaluate(() => window.report))
      .toEqual(['web', 'as text', 'as text', 'as text']);
    await expect(page.locator('#where')).toHaveText('disk');
    await expect(page.locator('#fixed')).toHaveAttribute('src', /^\/fixed\/assets\//);
    await expect(page.locator('#custom')).toHaveAttribute('src', /^\/cn\/old-vue\/assets\//);
    await expect(page.locator('body')).toHaveCSS('margin', '5px');
    await expect(page.locator('#card')).toHaveText('2');
    await expect(page.locator('#card')).toHaveCSS('padding', '4px');
    expect(await response.text()).toContain(
      `class="${await page.locator('#card').getAttribute('class')}"`,
    );

    const entry = await (
      await fetch(await page.locator('script[type=module]').evaluate(({ src }) => src))
    ).text();
    expect(entry).toContain('unminifiedName');
    expect(entry).not.toContain('absent?.');
    const unhashed = await fetch(`${server.url}/fixed/web.js`);
    expect(unhashed.headers.get('cache-control')).toBe('no-cache');
    expect(fs.readdirSync(project.path('fixed/dist/client/assets')).join()).toContain('.woff2');
    expect(fs.readdirSync(project.path('fixed/out'))).toEqual(['a.tgz', 'b.tgz']);
    await page.close();
  } finally {
    await project.remove();
  }
});
