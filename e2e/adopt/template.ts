import path from 'node:path';
import { expect } from '@playwright/test';
import { sh } from '../outside/shell.ts';
import { test } from '../support/page.ts';
import { count, edit, manifestOf, write } from './shop.ts';

let blog;
let store;

/** `esmx create --template remote`, for a team that has only the store's URL. */
export function templateTests(shop) {
  test("a remote from the template installs, has the others' types, and runs in the published shell", async ({
    page,
  }) => {
    store = await shop.serveStore();
    blog = path.join(shop.outside, 'blog');
    await shop.scaffold(
      shop.outside,
      'create',
      'blog',
      '--template',
      'remote',
      '--store',
      store.url,
    );
    await sh(blog, 'npm', 'install');

    const usage =
      "import type { Plant } from 'ssr-npm-base/shop';\nexport const name = (plant: Plant): string => plant";
    write(blog, { 'src/plant.ts': `${usage}.price;\n` });
    await expect(sh(blog, 'npm', 'run', 'typecheck')).rejects.toThrow(
      /plant\.ts.*'number' is not assignable to type 'string'/,
    );
    write(blog, { 'src/plant.ts': `${usage}.name;\n` });
    await sh(blog, 'npm', 'run', 'typecheck');

    const live = await shop.start();
    edit(blog, 'src/entry.node.ts', /\/\/ proxy: .*/, `proxy: { '/api': '${live.url}' },`);
    const dev = await shop.dev(blog);
    await dev.waitFor(/ssr-hub does not link blog yet.* at \/blog/);
    expect(await (await fetch(`${dev.url}/blog`)).text()).toMatch(/Potted[\s\S]*<h1>Blog/);
    await page.goto(`${dev.url}/blog`);
    const button = page.getByRole('button', { name: /Count/ });
    await count(button);
    const counted = await button.textContent();
    edit(blog, 'src/Page.tsx', '<h1>Blog', '<h1>Garden notes');
    await expect(page.locator('h1')).toHaveText('Garden notes');
    await expect(button).toHaveText(counted);
    await page.screenshot({ path: test.info().outputPath('blog.png') });

    // Another team's page, with data from the live site's API.
    await page.getByRole('link', { name: /Catalogue/ }).click();
    await expect(page.getByRole('heading', { name: 'Cactus' })).toBeVisible();
    await page.goto('about:blank');
    await dev.stop();

    await shop.release(blog);
    const { links, bundled } = manifestOf(blog);
    expect([Object.keys(links), bundled]).toEqual([['ssr-npm-base', 'ssr-npm-react'], {}]);
  });
}

export function liveTemplateTests(shop, live) {
  test("the template's remote is live, and runs in dev at the hub's own route, store or no store", async ({
    page,
  }) => {
    await page.goto(`${live.url}/blog`);
    await expect(page.locator('h1')).toHaveText('Garden notes');
    await count(page.getByRole('button', { name: /Count/ }));

    edit(blog, 'src/Page.tsx', '<h1>Garden notes', '<h1>Not released');
    for (const isStoreUp of [true, false]) {
      if (!isStoreUp) store.stop();
      const dev = await shop.dev(blog);
      expect(await (await fetch(`${dev.url}/blog`)).text(), dev.output).toMatch(
        /Potted[\s\S]*<h1>Not released/,
      );
      expect(dev.output).not.toContain('does not link');
      await dev.stop();
    }
  });
}
