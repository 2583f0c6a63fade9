import { expect } from '@playwright/test';
import { site, test } from './site.ts';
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
