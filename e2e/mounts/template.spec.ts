import path from 'node:path';
import { expect } from '@playwright/test';
import { remote, superApp } from '../../packages/create-esmx/dist/templates/workspace.js';
import { test as base, linked } from '../support/page.ts';
import { Process, Project, REPO } from '../support/project.ts';

const LABEL = '</script><b id="evil">News & "more" \u2028';
/** The packages are this repository's, so no tarball is read. */
const vendor = { get: () => 'unused.tgz', has: () => true };

/** The `super-app` template, with a remote `news` that its hub has never heard of. */
const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = new Project(
        { ...superApp(vendor, 'site'), ...remote(vendor, 'news', 'react') },
        'mounts-',
      );
      site.edit('modules/news/src/entry.node.ts', "'News'", JSON.stringify(LABEL));
      site.edit('modules/news/src/routes.ts', 'import Page', "import './news.css';\nimport Page");
      site.write({ 'modules/news/src/news.css': 'h1 { color: rgb(1, 2, 3) }' });
      for (const name of ['hub', 'news']) await site.build(`modules/${name}`);
      await use(site);
      await site.remove();
    },
    { scope: 'worker', timeout: 900_000 },
  ],
});

const navOf = (page) => expect(page.locator('nav a'));
const isLive = (page) =>
  page.waitForFunction(() => Object.keys(document.querySelector('nav') ?? {}).length);

async function expectMounts(page, url, labels) {
  await page.goto(url);
  await isLive(page);
  await navOf(page).toHaveText(labels);
  await page.evaluate('self.isSameDocument = true');
  for (const name of ['Catalogue', 'Orders']) {
    await page.getByRole('link', { name }).click();
    await expect(page.locator('h1')).toHaveText(name);
  }
  expect(await page.evaluate('self.isSameDocument')).toBe(true);
}

test('a first publish goes live with no build or restart, and its label stays text', async ({
  page,
  site,
}) => {
  const store = site.path('store');
  const publish = async (name, ...flags) => {
    const { code, output } = await site.run(`modules/${name}`, ['publish', store, ...flags]);
    expect(code, output).toBe(0);
  };
  for (const name of ['libs-base', 'libs-react']) await publish(name);
  const hub = await site.serve('modules/hub', ['start', '--store', store, '--poll', '100']);
  await expectMounts(page, hub.url, ['Home', 'Catalogue', 'Orders']);
  expect((await fetch(`${hub.url}/news`)).status).toBe(404);

  await publish('news', '--wait', hub.url);
  await expectMounts(page, hub.url, ['Home', 'Catalogue', LABEL, 'Orders']);
  await page.locator('nav a[href="/news"]').click();
  await expect(page.locator('h1')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await expect(page.locator('#evil')).toHaveCount(0);

  const html = await (await page.reload()).text();
  expect(linked(html, 'stylesheet').join()).toContain('/news/');
  expect(linked(html, 'modulepreload').join()).toContain('/news/routes');
  expect(linked(await (await fetch(hub.url)).text(), 'modulepreload').join()).not.toContain(
    '/news/',
  );
  await isLive(page);
  await hub.stop();
});

test('the list is typed', async ({ site }) => {
  const { code, output } = await site.run('modules/hub', ['types']);
  expect(code, output).toBe(0);
  site.write({
    'modules/hub/src/wrong.ts': "import mounts from 'esmx:mounts';\nmounts[0]?.title;\n",
  });
  const tsc = new Process(
    [path.join(REPO, 'node_modules/typescript/bin/tsc')],
    site.path('modules/hub'),
  );
  await tsc.exited;
  expect(tsc.output.trim().split('\n')).toEqual([
    expect.stringMatching(/wrong\.ts.*'title'.*'Mount'/),
  ]);
});

test('a unit test of the shell gets the mounts too', async ({ site }) => {
  site.write({
    'modules/hub/vitest.config.mjs':
      "import { esmx } from '@esmx/core/vitest';\nexport default { plugins: [esmx()] };",
    'modules/hub/mounts.test.js': `import mounts from 'esmx:mounts';
      import { expect, test } from 'vitest';
      test('mounts', async () => {
        expect(mounts.map(({ path }) => path)).toEqual(['/catalogue', '/orders']);
        expect((await mounts[1].lazy()).default.head.title).toBe('Orders');
      });`,
  });
  const vitest = new Process(
    [path.join(REPO, 'node_modules/vitest/vitest.mjs'), 'run'],
    site.path('modules/hub'),
  );
  expect(await vitest.exited, vitest.output).toBe(0);
});

test('in dev, an edit of a label shows', async ({ page, site }) => {
  const dev = await site.serve('modules/hub', ['dev']);
  await expectMounts(page, dev.url, ['Home', 'Catalogue', 'Orders']);
  site.edit('modules/orders/src/entry.node.ts', "'Orders'", "'My Orders'");
  await navOf(page).toHaveText(['Home', 'Catalogue', 'My Orders']);
  await page.goto('about:blank');
  await dev.stop();
  site.edit('modules/orders/src/entry.node.ts', "'My Orders'", "'Orders'");
});

test('a hub that Vite builds gets them too', async ({ page, site }) => {
  site.edit('modules/hub/package.json', '"@esmx/rspack-react"', '"@esmx/vite"');
  site.write({
    'modules/hub/vite.config.js':
      "import react from '@vitejs/plugin-react';\nexport default { plugins: [react()] };",
  });
  await site.build('modules/hub');
  expect(site.read('modules/hub/dist/client/manifest.json')).not.toContain('"runtime.');
  const hub = await site.serve('modules/hub');
  await expectMounts(page, hub.url, ['Home', 'Catalogue', 'Orders']);
});
