import { expect } from '@playwright/test';
import { scriptBytes, serveFive } from './five.ts';
import { counter, open, site, test } from './site.ts';
import { librariesSuite } from './suite.ts';

librariesSuite('start');

test('the remotes bundle no script of a shared library', () => {
  const bundledBy = (name) =>
    Object.keys(JSON.parse(site.project.read(`${name}/dist/client/manifest.json`)).bundled);
  expect(bundledBy('react-pages')).toContain('@mui/x-data-grid');
  expect(bundledBy('react-pages')).not.toContain('@mui/material');
  expect(bundledBy('vue-pages')).not.toContain('vuetify');
  expect(bundledBy('vue-pages')).not.toContain('@element-plus/icons-vue');
});

test('the import map has only the subpaths that are imported', async () => {
  const html = await (await fetch(site.server.url)).text();
  expect(html).toContain('"@mui/material/Button"');
  expect(html).not.toMatch(/accordion|element-plus.es.components/i);
});

for (const name of ['mui', 'element']) {
  test(`five components of ${name} cost a page at most a fifth more shared than bundled`, async ({
    page,
  }) => {
    const bytes = {};
    for (const way of ['bundled', 'shared']) {
      const server = await serveFive(site.project, name, way);
      await open(page, server.url);
      await counter(page).click();
      await expect(counter(page)).toHaveText('Travellers: 2');
      bytes[way] = await scriptBytes(page);
      await server.stop();
    }
    expect(await scriptBytes(page, `/libs-${name}/`)).toBeGreaterThan(20_000);
    expect(bytes.shared / bytes.bundled).toBeLessThanOrEqual(1.2);
  });
}
