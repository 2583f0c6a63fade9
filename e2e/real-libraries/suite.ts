import { expect } from '@playwright/test';
import { PAGES, VUETIFY } from './pages.ts';
import { counter, open, serveExample, site, test, watchRequests } from './site.ts';

const AMBER = 'rgb(251, 191, 36)';

/** What holds in production and in dev alike. */
export function librariesSuite(command) {
  serveExample(command);
  withoutScripts();
  withScripts();
  overlappingVisitors();
}

function withoutScripts() {
  test.describe('with scripts off', () => {
    test.use({ javaScriptEnabled: false });

    for (const { url, heading, colour, title = heading } of [...PAGES, VUETIFY]) {
      test(`${url} is styled and titled`, async ({ page }) => {
        expect((await page.goto(url)).status()).toBe(200);
        await expect(page.locator('h1')).toContainText(heading);
        await expect(counter(page)).toHaveCSS('background-color', colour);
        await expect(page.locator('title')).toHaveCount(1);
        await expect(page).toHaveTitle(title);
      });
    }

    test("a streamed section is styled, and unhead's tags are in the head", async ({ page }) => {
      await page.goto('/react/styled');
      await expect(page.getByText('Stockholm → Narvik')).toHaveCSS('color', AMBER);
      await page.goto('/vue/unhead');
      await expect(page.locator('head meta[name=description]')).toHaveAttribute(
        'content',
        /Venice/,
      );
    });
  });
}

function withScripts() {
  for (const { url, colour } of [...PAGES, VUETIFY]) {
    test(`${url} hydrates the server's elements, and fetches nothing twice`, async ({ page }) => {
      const requests = watchRequests(page);
      await page.addInitScript(() => {
        new MutationObserver(() => {
          window.served ??= document.querySelector('h1') ?? undefined;
        }).observe(document, { childList: true, subtree: true });
      });
      await open(page, url);
      await counter(page).click();
      await expect(counter(page)).toHaveText(/Travellers: 2/i);
      expect(await page.evaluate(() => window.served.isConnected)).toBe(true);
      await page.locator('h1').click();
      await expect(counter(page)).toHaveCSS('background-color', colour);

      expect(requests.filter((path) => path.startsWith('/api/'))).toEqual([]);
      const files = requests.filter((path) => /\.(js|css)$/.test(path));
      expect(files.filter((path, at) => files.indexOf(path) !== at)).toEqual([]);
      // The data grid imports some fifty parts of MUI, each with a file of its own.
      expect(files.length).toBeLessThan(url === '/react/mui' ? 150 : 80);
    });
  }

  test('the menu leads through every page in one document', async ({ page }) => {
    await open(page, PAGES.at(-1).url);
    const requests = watchRequests(page);
    for (const { url, heading, colour, asks, title = heading } of PAGES) {
      requests.length = 0;
      await page.locator(`nav a[href="${url}"]`).click();
      await expect(page.locator('h1')).toContainText(heading);
      await expect(counter(page)).toHaveCSS('background-color', colour);
      await expect(page).toHaveTitle(title);
      await expect
        .poll(() => requests.filter((path) => path === url || path.startsWith('/api/')))
        .toEqual(asks ? [`/api/${asks}`] : []);
    }
    await expect(page.locator('meta[name=description]')).toHaveCount(0);
  });

  test('a streamed section brings its styles, before any module has run', async ({ page }) => {
    await page.context().addCookies([{ name: 'held', value: '1', url: site.server.url }]);
    await page.route('**/hub/entry*.js', () => {});
    await page.goto('/react/styled', { waitUntil: 'commit' });
    await expect(page.getByText('Asking the signal box')).toBeVisible();
    expect(await page.content()).not.toContain('#fbbf24');
    await fetch(`${site.server.url}/api/release`);
    await expect(page.getByText('Stockholm → Narvik')).toHaveCSS('color', AMBER);
  });

  test("Element Plus's teleported list and its auto-imported message work", async ({ page }) => {
    await open(page, '/vue/element');
    await page.locator('.el-select').click();
    await page.getByRole('option', { name: 'Nice', exact: true }).click();
    await page.getByRole('button', { name: 'Book' }).click();
    await expect(page.getByRole('alert')).toHaveText('Booked to Nice');
    await expect(page.getByRole('alert')).toHaveCSS('position', 'fixed');
  });

  test("the data grid takes the theme from the provider's MUI", async ({ page }) => {
    await open(page, '/react/mui');
    const cell = page.getByRole('gridcell', { name: 'Narvik' });
    await cell.click();
    // The theme's #4f46e5.
    await expect(cell).toHaveCSS('outline-color', 'color(srgb 0.309804 0.27451 0.898039)');
  });
}

function overlappingVisitors() {
  for (const url of ['/vue/pinia', '/react/query', '/vue/query']) {
    test(`200 overlapping visitors of ${url} each see only their own data`, async () => {
      const names = Array.from({ length: 200 }, (_, at) => `visitor-${at}-of-200`);
      const pages = await Promise.all(
        names.map(async (name) => {
          const headers = { cookie: `visitor=${name}` };
          return (await fetch(site.server.url + url, { headers })).text();
        }),
      );
      // Once in the heading, and once in the state that is carried to the browser.
      const seen = pages.map((html) => html.match(/visitor-\d+-of-200/g));
      expect(seen).toEqual(names.map((name) => [name, name]));
    });
  }
}
