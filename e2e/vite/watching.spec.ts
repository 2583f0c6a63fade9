import { expect, test } from '@playwright/test';
import { DOCUMENT } from '../support/page.ts';
import { module, Project } from '../support/project.ts';
import { builtBy, viteConfig } from './builders.ts';

/** Writes a file again just after it has been read, as a formatter may. */
const FORMATTER = `{ name: 'formatter', enforce: 'pre', transform(code, id) {
  if (id.endsWith('word.ts') && code.includes('draft')) fs.writeFileSync(id, code.replace('draft', 'formatted'));
} }`;

const files = module('hub', {
  pkg: { dependencies: { vue: '^3.5.0', 'vue-router': '^5' } },
  options: { types: false, modules: { aliases: { 'vue-router': '@esmx/router-vue/compat' } } },
  files: {
    'node_modules/vue-router': { symlink: 'node_modules/vue-router5' },
    'vite.config.ts': viteConfig(['vue'], {
      imports: "import fs from 'node:fs'; import router from 'vue-router/vite';",
      // Where `CI` is set, the plugin does not watch by default.
      more: `router({ dts: false, watch: true }), ${FORMATTER}`,
    }),
    'src/pages/index.vue': '<template>Home</template>',
    'src/word.ts': "export const word = 'first';",
    'src/entry.client.ts': `import { routes } from 'vue-router/auto-routes';
      import { word } from './word.ts';
      self.routes = routes;
      document.querySelector('#word').textContent = word;`,
    'src/entry.server.ts': `import { routes } from 'vue-router/auto-routes';
      export default async (rc) => {
        const html = '<p id="word"></p><p>' + routes.map(({ path }) => path) + '</p>';
        await rc.commit();
        ${DOCUMENT}
      };`,
  },
});

test.describe.configure({ mode: 'serial' });
let project;
let server;
test.beforeAll(async () => {
  project = new Project(builtBy('vite', files));
  server = await project.serve('hub', ['dev']);
});
test.afterAll(() => project.remove());

const text = async () => (await fetch(server.url)).text();

test('in dev, a module that a plugin generates anew is new on the server too', async () => {
  expect(await text(), server.output).toContain('<p>/</p>');
  project.write({ 'hub/src/pages/about.vue': '<template>About</template>' });
  await expect.poll(text).toContain('<p>/,/about</p>');
});

test('in dev, a write that closely follows another is not lost', async ({ page }) => {
  await page.goto(server.url);
  await expect(page.locator('#word')).toHaveText('first');
  project.write({ 'hub/src/word.ts': "export const word = 'draft';" });
  await expect(page.locator('#word')).toHaveText('formatted');
  await page.close();
});
