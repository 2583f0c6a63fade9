import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { test } from '../support/page.ts';
import { Project } from '../support/project.ts';

// Each folder holds a hub's build and a signed store, as the version that brought in that format
// wrote them. They are never written again: a new format gets a new folder.
const FIXTURES = path.join(import.meta.dirname, 'fixtures');

for (const format of fs.readdirSync(FIXTURES).filter((name) => name.startsWith('format-'))) {
  test(`the build and the store of ${format} are served, rolled back and published to`, async ({
    page,
  }) => {
    const project = new Project({}, 'compatibility-');
    const esmx = async (folder, ...args) => {
      const { code, output } = await project.run(folder, args);
      expect(code, output).toBe(0);
    };
    try {
      fs.cpSync(path.join(FIXTURES, format), project.root, { recursive: true });
      fs.renameSync(project.path('hub/build'), project.path('hub/dist'));
      const hub = await project.serve('hub', [
        'start',
        '--poll',
        '50',
        '--public-key',
        '../release.pub',
      ]);
      const shows = async (words) => {
        await expect.poll(async () => (await fetch(hub.url)).text()).toContain(`>${words}<`);
        await page.goto(hub.url);
        await expect(page).toHaveTitle(words);
        await expect(page.locator('#app')).toHaveCSS('color', 'rgb(0, 100, 0)');
      };
      await shows('Hello, second');
      await esmx('', 'rollback', 'store', '--module', '@team/shop');
      await shows('Hello, first');

      await esmx('hub', 'publish', '../store');
      writeBuild(project.path('empty'), '@team/shop');
      expect((await project.run('empty', ['publish', '../store'])).output).toContain(
        'MISSING_EXPORT',
      );
    } finally {
      await project.remove();
    }
  });
}
