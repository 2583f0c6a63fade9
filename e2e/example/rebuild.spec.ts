import fs from 'node:fs';
import { expect } from '@playwright/test';
import { copyExample, EXAMPLE_MODULES } from '../support/example.ts';
import { test } from '../support/page.ts';
import { open } from './site.ts';

let project;
test.afterAll(() => project.remove());

/** When each module's manifest was written. */
function writtenAt() {
  return EXAMPLE_MODULES.map(
    (name) => fs.statSync(project.path(name, 'dist/client/manifest.json')).mtimeMs,
  );
}

test('a remote rebuilt alone shows in the restarted hub, with no other module rebuilt', async ({
  page,
}) => {
  project = copyExample({ built: true });
  // A copy has no record of its last build, so it needs one to start from.
  await project.build('ssr-hub');
  for (const [name, file, url, heading] of [
    ['ssr-react', 'OrdersLayout.tsx', '/react', 'Your orders'],
    ['ssr-vue3', 'CatalogueLayout.vue', '/vue', 'Plant catalogue'],
    ['ssr-vue2', 'AccountLayout.vue', '/vue2', 'Your account'],
  ]) {
    const before = writtenAt();
    project.edit(`${name}/src/${file}`, heading, `Rebuilt ${name}`);
    await project.build(name);
    const after = writtenAt();
    expect(EXAMPLE_MODULES.filter((_, at) => after[at] !== before[at])).toEqual([name]);

    const hub = await project.serve('ssr-hub');
    await open(page, hub.url + url);
    await page.getByTestId('counter').click();
    await expect(page.getByTestId('counter')).toHaveText('1');
    await expect(page.locator('h1')).toHaveText(`Rebuilt ${name}`);
    await hub.stop();
  }
});
