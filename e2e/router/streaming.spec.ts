import { get } from 'node:http';
import {
  expect,
  expectAlive,
  expectServerNodesKept,
  FRAMEWORKS,
  open,
  push,
  started,
  test,
} from './site.ts';

/** Holds the entry script back, and returns what lets it through. */
async function holdScript(page) {
  let release = () => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('/assets/main.js', (route) => held.then(() => route.continue()));
  return release;
}

const LATE = [
  { gate: 'slow', path: 'slow', text: / slow$/, counter: 'slow-counter' },
  { gate: 'reviews', path: 'reviews', text: 'good,fine', counter: 'reviews-counter' },
];

for (const [index, name] of FRAMEWORKS.entries()) {
  const at = `/${FRAMEWORKS[(index + 2) % 4]}/${name}`;
  for (const { gate, path, text, counter } of LATE) {
    test.describe(`${name} ${path}`, () => {
      const url = `${at}/${path}`;
      test.beforeEach(({ server }) => server.close(gate));

      test('arrives after the shell has hydrated', async ({ page, server }) => {
        await page.goto(url, { waitUntil: 'commit' });
        await expectAlive(page, 'shell-counter');
        await expect(page.getByText(text)).toHaveCount(0);
        server.open(gate);
        await expect(page.getByTestId('team').getByText(text)).toBeVisible();
        await expectAlive(page, counter);
        await expect(page.getByText(text)).toHaveCount(1);
        await expectServerNodesKept(page);
      });

      test('arrives before the script, shows in place and hydrates', async ({ page, server }) => {
        const release = await holdScript(page);
        await page.goto(url, { waitUntil: 'commit' });
        await expect(page.getByTestId('shell')).toBeVisible();
        server.open(gate);
        await expect(page.getByTestId('team').getByText(text)).toBeVisible();
        release();
        await expectAlive(page, counter);
        await expectServerNodesKept(page);
      });

      test('shows without JavaScript', async ({ browser, baseURL, server }) => {
        const context = await browser.newContext({ baseURL, javaScriptEnabled: false });
        const page = await context.newPage();
        await page.goto(url, { waitUntil: 'commit' });
        server.open(gate);
        await expect(page.getByText(text)).toBeVisible();
        await expect(page.getByText('Loading reviews')).toBeHidden();
        await context.close();
      });

      test('is given up after the timeout', async ({ page, server }) => {
        server.renderOptions = { timeout: 300 };
        await open(page, url);
        await expect(
          page.getByTestId('team').getByText(/Something went wrong|No reviews/),
        ).toBeVisible();
        await expectAlive(page, 'team-counter');
        await expectAlive(page, 'shell-counter');
        expect(server.errors).toEqual([expect.stringContaining('300 ms')]);
      });

      test('is in place for a caller who asks for the complete page', async ({
        request,
        server,
      }) => {
        server.renderOptions = { complete: true };
        setTimeout(() => server.open(gate), 150);
        const html = await (await request.get(url)).text();
        expect(html).toMatch(/ slow<|good,fine/);
        expect(html).not.toMatch(/data-esmx-late|\dpending"|waiting| style=/);
      });
    });
  }
}

test('leaving before a late app arrives drops it', async ({ page, server }) => {
  server.close('slow');
  await page.goto('/react19/vue3/slow', { waitUntil: 'commit' });
  await started(page);
  await push(page, '/react19/vue3/item/1');
  await expect(page.locator('h1')).toHaveText('vue3 item 1');
  server.open('slow');
  await page.waitForLoadState('load');
  await expect(page.locator('h1')).toHaveText('vue3 item 1');
});

test('Await works on a navigation in the browser', async ({ page }) => {
  await open(page, '/react19');
  for (const name of FRAMEWORKS) {
    await page.evaluate(() => control.close('reviews'));
    await push(page, `/react19/${name}/reviews`);
    await expect(page.getByText('Loading reviews')).toBeVisible();
    await page.evaluate(() => control.open('reviews'));
    await expect(page.getByText('good,fine')).toBeVisible();
  }
});

test('a dropped connection aborts its loaders', async ({ baseURL, server }) => {
  server.close('item');
  const request = get(`${baseURL}/react19/vue3/item/5`).on('error', () => {});
  await expect.poll(() => server.loads).toEqual(['5']);
  request.destroy();
  await expect.poll(() => server.aborted).toEqual(['5']);
});
