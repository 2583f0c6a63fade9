// Each test runs under load, fails if any request does, and leaves the site as it found it.
import { expect } from '@playwright/test';
import { remote } from '../../packages/create-esmx/dist/templates/workspace.js';
import { test } from '../support/page.ts';
import { LiveSite, vendor } from './live-site.ts';

test.describe.configure({ mode: 'serial' });

const TOGETHER = ['libs-base', 'orders', 'catalogue'];

let site;
/** By edition, the URLs of the modules that move together. */
const urls = {};
/** The headings that the load has been shown. */
const seen = new Set();

/** Has the provider export another name, which both remotes then show in their headings. */
function turnTo(season, before) {
  site.write({ 'modules/libs-base/src/season.ts': `export const ${season} = '${season}';` });
  for (const file of ['orders/src/Page.tsx', 'catalogue/src/Page.vue']) {
    site.write({ [`modules/${file}`]: site.read(`modules/${file}`).replaceAll(before, season) });
  }
}

function keep(edition, ...modules) {
  site.keep(edition, ...modules);
  urls[edition] = modules.map((name) => {
    const { exports, chunks } = JSON.parse(
      site.read(`${edition}/${name}/dist/client/manifest.json`),
    );
    return `/${name}/${chunks[(exports.season ?? exports.routes).chunk].js[0]}`;
  });
}

/** A page is of one edition: in its heading, and in every module of its import map. */
function checkPage(html) {
  const heading = /<h1>(.*?)<\/h1>/.exec(html)[1].replace(/<!--.*?-->/g, '');
  seen.add(heading);
  const isWinter = heading.includes('winter');
  expect(urls.winter.map((url) => html.includes(url))).toEqual(TOGETHER.map(() => isWinter));
  if (/orders/i.test(heading)) {
    expect(html.includes(urls.changed[0])).toBe(heading.startsWith('Your'));
  }
}

test.beforeAll(async () => {
  site = new LiveSite();
  const season = "import { spring } from 'libs-base/season';\n";
  const exported = "'pkg:@esmx/router', { season: './src/season.ts' }";
  site.edit('modules/libs-base/src/entry.node.ts', "'pkg:@esmx/router'", exported);
  site.edit('modules/orders/src/Page.tsx', 'import ', `${season}import `);
  site.edit('modules/orders/src/Page.tsx', 'Orders</h1>', 'Orders in {spring}</h1>');
  site.edit('modules/catalogue/src/Page.vue', 'import ', `${season}import `);
  site.edit('modules/catalogue/src/Page.vue', 'Catalogue</h1>', 'Catalogue in {{ spring }}</h1>');
  turnTo('spring', 'spring');
  await site.build('modules/hub');
  await site.run('', ['keygen', 'key']);
  for (const name of ['libs-base', 'libs-react', 'libs-vue3', 'orders', 'catalogue']) {
    await site.esmx(`modules/${name}`, 'publish');
  }

  site.edit('modules/orders/src/Page.tsx', 'Orders in', 'Your orders in');
  await site.build('modules/orders');
  keep('changed', 'orders');
  site.edit('modules/orders/src/Page.tsx', 'Your orders in', 'Orders in');
  turnTo('winter', 'spring');
  for (const name of ['orders', 'catalogue']) await site.build(`modules/${name}`);
  keep('winter', ...TOGETHER);

  await site.open();
});

test.beforeEach(() => site.visit(['/orders', '/catalogue'], checkPage));

test.afterEach(async () => {
  await site.load.more(10);
  expect(await site.load.stop()).toEqual([]);
});

test.afterAll(() => site?.remove());

const badgeOf = (page) => page.getByRole('complementary', { name: 'Preview' });

/** Waits until the page has this heading from the browser's own code, which answers clicks. */
async function shows(page, heading) {
  await expect(async () => {
    await page.getByRole('button').click();
    await expect(page.getByRole('button')).not.toHaveText('Count: 0', { timeout: 200 });
  }).toPass({ intervals: [50] });
  await expect(page.locator('h1')).toHaveText(heading);
}

/** Loads a page, which the server must have rendered with that heading too. */
async function open(page, path, heading) {
  const response = await page.goto(site.url + path);
  expect((await response.text()).replace(/<!--.*?-->/g, '')).toContain(`<h1>${heading}</h1>`);
  await shows(page, heading);
  return response;
}

async function follow(page, link, heading) {
  await page.getByRole('navigation').getByRole('link', { name: link }).click();
  await expect(page.locator('h1')).toHaveText(heading);
  await shows(page, heading);
}

const hasSeen = (heading) => expect.poll(() => [...seen]).toContain(heading);

test('a changed remote is staged, previewed, shared, promoted and rolled back', async ({
  page,
  context,
}) => {
  const [old, changed] = ['Orders in spring', 'Your orders in spring'];
  await open(page, '/orders', old);
  const { preview } = await site.esmx('changed/orders', 'publish', '--stage', 'wording', site.wait);
  await open(page, '/orders', old);
  expect(await context.cookies()).toEqual([]);

  const response = await open(page, `/catalogue${preview}&from=mail`, 'Catalogue in spring');
  expect(page.url()).toBe(`${site.url}/catalogue?from=mail`);
  expect(response.headers()).toMatchObject({
    'cache-control': 'private, no-store',
    'x-robots-tag': 'noindex, nofollow',
  });
  await follow(page, 'Orders', changed);
  // The hub's policy allows no style without its nonce.
  await expect(badgeOf(page)).toHaveText('Preview of wording Leave preview');
  await expect(badgeOf(page)).toHaveCSS('position', 'fixed');
  await page.screenshot({ path: test.info().outputPath('badge.png') });
  for (const _ of site.hubs) await open(page, '/orders', changed);
  await badgeOf(page).getByRole('link', { name: 'Leave preview' }).click();
  await expect(page.locator('h1')).toHaveText(old);
  await expect(badgeOf(page)).toHaveCount(0);
  expect([page.url(), await context.cookies()]).toEqual([`${site.url}/orders`, []]);
  expect([...seen]).not.toContain(changed);

  const share = async (percent) => {
    await site.esmx('', 'stage', 'wording', '--share', percent);
    for (const hub of site.hubs) await hub.waitFor(`wording is open to ${percent}%`);
  };
  await share('50');
  await hasSeen(changed);
  for (const side of [old, changed]) {
    await expect(async () => {
      await context.clearCookies();
      await page.goto(`${site.url}/orders`);
      expect(await page.locator('h1').textContent()).toBe(side);
    }).toPass({ intervals: [0] });
    await shows(page, side);
    for (const _ of site.hubs) await open(page, '/orders', side);
  }
  await share('80');
  await open(page, '/orders', changed);
  await expect(badgeOf(page)).toHaveCount(0);

  await site.esmx('', 'stage', 'wording', '--promote', site.wait);
  for (const hub of site.hubs) await hub.waitFor('wording has ended');
  await context.clearCookies();
  await open(page, '/orders', changed);
  expect(await context.cookies()).toEqual([]);
  await site.esmx('modules/orders', 'rollback', site.wait);
  await open(page, '/orders', old);
});

test('a provider and two remotes move together, and one rollback undoes it', async ({ page }) => {
  const tour = async (path, season) => {
    await open(page, path, `Orders in ${season}`);
    await follow(page, 'Catalogue', `Catalogue in ${season}`);
  };
  const staged = [];
  const add = async (name) =>
    staged.push(await site.esmx(`winter/${name}`, 'publish', '--stage', 'winter'));
  await add('libs-base');
  for (const hub of site.hubs) await hub.waitFor('Stage winter is closed');
  await open(page, `/orders${staged[0].preview}`, 'Orders in spring');
  await expect(badgeOf(page)).toContainText(/current site, not the preview of winter.*"spring"/);
  await page.setViewportSize({ width: 375, height: 500 });
  await page.screenshot({ path: test.info().outputPath('badge.png') });
  for (const name of ['orders', 'catalogue']) await add(name);
  expect(staged.map(({ problems }) => problems.length)).toEqual([2, 1, 0]);
  for (const hub of site.hubs) await hub.waitFor('Stage winter is open');
  await tour('/orders', 'winter');
  await tour('/orders?esmx-preview=off', 'spring');

  await site.esmx('', 'stage', 'winter', '--promote', site.wait);
  await tour('/orders', 'winter');
  await hasSeen('Catalogue in winter');
  const { others } = await site.esmx('modules/catalogue', 'rollback', site.wait);
  expect(others.map(({ module }) => module)).toEqual(['libs-base', 'orders']);
  await tour('/orders', 'spring');
});

// Last, since a first release has none to go back to.
test('a remote that the hubs have never heard of is published, and reached from the navigation', async ({
  page,
}) => {
  site.write(remote(vendor, 'news', 'react'));
  await site.build('modules/news');
  await site.esmx('modules/news', 'publish', site.wait);
  await open(page, '/orders', 'Orders in spring');
  await follow(page, 'News', 'News');
  await open(page, '/news', 'News');
});
