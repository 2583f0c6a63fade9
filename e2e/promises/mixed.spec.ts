import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { startServer } from '../support/project.ts';
import { bothReleases, deploy, old, REMOTES, startBackEnd } from './mix.ts';

const MIXES = {
  "old remotes and adapters under today's hub and router": old(...REMOTES, 'adapters'),
  "today's remotes and adapters under the old hub and router": old('hub', 'router'),
  "old remotes on today's adapters": old(...REMOTES),
  'rebuilt remotes in a site that is otherwise old': old('hub', 'router', 'adapters'),
};

const PAGES = [
  { url: '/orders/7', heading: 'React: 7', title: 'Order 7', colour: 'rgb(0, 0, 100)' },
  { url: '/plants/fern', heading: 'Vue: fern', title: 'Plant fern', colour: 'rgb(0, 100, 0)' },
  { url: '/help/returns', heading: 'Help: returns', title: 'Hub', colour: 'rgb(100, 0, 0)' },
];

let project;
let backEnd;

test.beforeAll(async () => {
  project = bothReleases();
  backEnd = await startBackEnd();
  const inline = 'rc.cssInlineLimit = Number(process.env.INLINE ?? 0); rc.html =';
  project.edit('new/hub/src/entry.server.ts', 'rc.html =', inline);
  await project.build('new/hub');
});

test.afterAll(async () => {
  backEnd.close();
  await project.remove();
});

/** Waits until the button's framework has taken it over, and clicks it once. */
async function press(page, label) {
  const button = page.getByRole('button', { name: label });
  const isLive = (el) =>
    Object.keys(el).some((key) => key.startsWith('__reactProps')) ||
    Object.getOwnPropertySymbols(el).some((key) => key.description === '_vei');
  await expect.poll(() => button.evaluate(isLive)).toBe(true);
  await button.click();
  await expect(button).toHaveText(`${label} 1`);
}

test('old remotes fetch no stylesheet that came in the page', async ({ page }) => {
  const hub = deploy(project, old(...REMOTES, 'adapters', 'router'));
  const env = { BACK_END: backEnd.url, INLINE: '16000' };
  const server = await startServer(['dist/index.mjs'], hub, env);
  const sheets = [];
  page.on('request', (request) => request.url().endsWith('.css') && sheets.push(request.url()));
  try {
    for (const { url, colour } of PAGES) {
      await page.goto(server.url + url);
      await press(page, 'Clicks');
      await expect(page.locator('h1')).toHaveCSS('color', colour);
      // An app that was slow to render brings links, after the head has left.
      const inPage = await page.$$eval('link[disabled]', (all) => all.map(({ href }) => href));
      expect(inPage).not.toEqual([]);
      expect(sheets.splice(0).filter((sheet) => inPage.includes(sheet))).toEqual([]);
    }
  } finally {
    await server.stop();
  }
});

for (const [name, from] of Object.entries(MIXES)) {
  test.describe(name, () => {
    let server;
    test.beforeAll(async () => {
      const hub = deploy(project, from);
      server = await startServer(['dist/index.mjs'], hub, { BACK_END: backEnd.url });
    });
    test.afterAll(async () => {
      await server?.stop();
      expect(server?.output).not.toMatch(/error|warn/i);
    });

    test('the server renders each remote, styled, with its title and status', async ({
      browser,
    }) => {
      const page = await browser.newPage({ javaScriptEnabled: false });
      for (const { url, heading, title, colour } of PAGES) {
        await page.goto(server.url + url);
        // Anywhere in the page: an app that was slow to render is shown at its end.
        await expect(page.locator('h1')).toContainText(heading);
        await expect(page.locator('h1')).toHaveCSS('color', colour);
        await expect(page.getByRole('button', { name: 'Basket 0' })).toBeVisible();
        await expect(page).toHaveTitle(title);
      }
      expect((await page.goto(`${server.url}/orders/0`)).status()).toBe(404);
      await expect(page.locator('h1')).toHaveText('Status 404');
      for (const [url, target] of [
        ['/orders/latest', '/orders/7'],
        ['/help', '/help/returns'],
      ]) {
        await page.goto(server.url + url);
        await expect(page).toHaveURL(server.url + target);
      }
      await page.close();
    });

    test("each remote and the widget hydrate the server's elements and data", async ({ page }) => {
      for (const { url, heading } of PAGES) {
        let run;
        const allowed = new Promise((resolve) => {
          run = resolve;
        });
        await page.route('**/hub/entry.*.js', (route) => allowed.then(() => route.continue()));
        await page.goto(server.url + url, { waitUntil: 'commit' });
        await expect(page.getByRole('button')).toHaveCount(2);
        const sent = await page.evaluateHandle(() => [...document.querySelectorAll('h1, button')]);
        run();
        await press(page, 'Clicks');
        await press(page, 'Basket');
        expect(await sent.evaluate((all) => all.map((el) => el.isConnected))).toEqual([
          true,
          true,
          true,
        ]);
        await expect(page.locator('main')).toContainText(heading);
        await expect(page.locator('main')).not.toContainText('from the browser');
      }
    });

    test('a part that is late follows the page', async ({ page }) => {
      for (const { url, heading } of PAGES.slice(0, 2)) {
        const release = backEnd.hold();
        await page.goto(server.url + url, { waitUntil: 'commit' });
        await expect(page.locator('main h1')).toHaveText(`${heading} from the server`);
        await expect(page.locator('main')).toContainText('Waiting');
        release();
        await expect(page.locator('main p')).toHaveText('late from the server');
        await press(page, 'Clicks');
        await expect(page.locator('main')).not.toContainText('Waiting');
      }
    });

    test('links lead within and between the remotes, in one document', async ({ page }) => {
      await page.goto(`${server.url}/help/returns`);
      await press(page, 'Basket');
      for (const [link, heading, title] of [
        ['Order', 'React: 7 from the browser', 'Order 7'],
        ['Next', 'React: 8 from the browser', 'Order 8'],
        ['Plant', 'Vue: fern from the browser', 'Plant fern'],
        ['Next', 'Vue: cactus from the browser', 'Plant cactus'],
        ['Help', 'Help: returns', 'Hub'],
        ['Next', 'Help: delivery', 'Hub'],
      ]) {
        await page.getByRole('link', { name: link }).click();
        await expect(page.locator('main h1')).toHaveText(heading);
        await expect(page).toHaveTitle(title);
      }
      await expect(page).toHaveURL(`${server.url}/help/delivery`);
      await page.evaluate(() => history.go(-2));
      await expect(page.locator('main h1')).toHaveText('Vue: cactus from the browser');
      await expect(page.locator('main h1')).toHaveCSS('color', 'rgb(0, 100, 0)');
      await expect(page.locator('main p')).toHaveText('late from the browser');
      await expect(page.locator('aside')).toHaveText('Basket 1');
    });
  });
}
