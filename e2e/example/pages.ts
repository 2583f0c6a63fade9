import { expect } from '@playwright/test';
import { allowNotFound, hydrated, signIn, test, watchRequests } from './site.ts';

/** `style` is a rule from the stylesheet of the module that owns the page. */
const PAGES = [
  {
    url: '/',
    title: 'Potted, a demo shop',
    text: 'Snake plant',
    style: ['.shelf', 'display', 'grid'],
  },
  {
    url: '/react',
    title: 'Orders',
    text: 'Order 1002',
    style: ['main a[href$="/1002"]', 'display', 'grid'],
  },
  {
    url: '/react/orders/1003',
    title: 'Order 1003 for demo',
    text: '2 × Pilea',
    style: ['article h2 + span', 'font-size', '14px'],
  },
  { url: '/vue', title: 'Catalogue', text: 'Peace lily', style: ['.shelf', 'display', 'grid'] },
  {
    url: '/vue?sort=price#top',
    title: 'Catalogue',
    text: 'Cactus',
    style: ['.shelf', 'display', 'grid'],
  },
  {
    url: '/vue/plants/fern',
    title: 'Fern',
    text: '7 in stock',
    style: ['.plant', 'display', 'grid'],
  },
  { url: '/vue2', title: 'Account', text: 'Hello, demo', style: ['.overview', 'display', 'flex'] },
  {
    url: '/vue2/sign-in',
    title: 'Sign in',
    text: 'Any account name',
    style: ['form', 'max-width', '448px'],
  },
  {
    url: '/vue2/help/care',
    title: 'Plant care',
    text: 'too much water',
    style: ['article', 'padding', '24px'],
  },
  ...[
    '/nowhere',
    '/vue/nowhere',
    '/vue/pick',
    '/vue/plants/oak',
    '/react/orders/7',
    '/vue2/help/x',
  ].map((url) => ({
    url,
    status: 404,
    text: 'Page not found',
    style: ['main .card', 'padding', '24px'],
  })),
];

async function expectWhole(page, { title, text, style: [selector, property, value] }) {
  await expect(page.getByText(text)).toBeVisible();
  await expect(page.locator('nav')).toHaveCSS('position', 'sticky');
  await expect(page.locator(selector)).toHaveCSS(property, value);
  if (title) await expect(page).toHaveTitle(title);
  const broken = (images) => images.filter((image) => !image.naturalWidth).map(({ src }) => src);
  await expect.poll(() => page.locator('img').evaluateAll(broken)).toEqual([]);
}

export function firstViews() {
  test.describe('with JavaScript off', () => {
    test.use({ javaScriptEnabled: false });

    test('every URL arrives whole and styled', async ({ page, context, complaints }) => {
      await signIn(context);
      for (const each of PAGES) {
        await test.step(each.url, async () => {
          expect((await page.goto(each.url)).status()).toBe(each.status ?? 200);
          await expectWhole(page, each);
          if (each.status) allowNotFound(complaints);
        });
      }
    });

    test('an image that a route puts in the head is served', async ({ page, request }) => {
      await page.goto('/vue2');
      const icon = await request.get(await page.locator('link[rel=icon]').getAttribute('href'));
      expect(icon.headers()['content-type']).toContain('image/svg+xml');
    });

    test('links and the sign-in work', async ({ page }) => {
      await page.goto('/');
      await page.getByRole('link', { name: 'Browse the plants' }).click();
      await page.getByRole('link', { name: 'By price' }).click();
      await expect(page.locator('h3').nth(1)).toHaveText('Pilea');
      await page.getByRole('link', { name: 'Orders' }).click();
      await page.getByRole('link', { name: 'Order 1001' }).click();
      await page.getByRole('button', { name: 'Sign in' }).click();
      await expect(page.getByText('3 × Cactus')).toBeVisible();
    });
  });

  for (const each of PAGES) {
    test(`${each.url} hydrates in place, from one round of scripts and with no API call`, async ({
      page,
      context,
      complaints,
    }) => {
      await signIn(context);
      // A later request must announce as much as the one that loaded the code on the server.
      await context.request.get(each.url);
      const scripts = watchRequests(page, (request) => request.resourceType() === 'script');
      const calls = watchRequests(page, (request) => request.url().includes('/api/'));
      // The entry waits until the server's nodes have been noted.
      const parsed = page.waitForFunction(() => {
        const isParsed = document.querySelector('main') && document.readyState !== 'loading';
        return isParsed && [...document.querySelectorAll('nav, nav *, main, main :not(link)')];
      });
      await page.route(/\/ssr-hub\/entry[.\w]*\.js/, (route) =>
        parsed.then(() => route.continue()),
      );
      const html = await (await page.goto(each.url)).text();
      await hydrated(page);
      await expectWhole(page, each);

      const lost = (nodes) =>
        nodes.filter((node) => !node.isConnected).map((node) => node.outerHTML);
      expect(await (await parsed).evaluate(lost)).toEqual([]);
      const announced = [
        ...html.matchAll(/<(?:link rel="modulepreload"|script)[^>]* (?:href|src)="([^"?]+)/g),
      ];
      expect(scripts.length).toBeGreaterThan(5);
      expect(announced.map(([, url]) => url)).toEqual(expect.arrayContaining(scripts));
      expect(calls).toEqual([]);
      if (each.status) allowNotFound(complaints);
    });
  }

  test('no page is wider than a phone', async ({ page, context }) => {
    await signIn(context, 'demo-'.padEnd(40, 'w'));
    await page.setViewportSize({ width: 320, height: 640 });
    for (const { url } of PAGES.filter(({ status }) => !status)) {
      await page.goto(url);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), url).toBe(320);
    }
  });
}
