import { expect } from '@playwright/test';
import { linked, test } from '../support/page.ts';
import { Project } from '../support/project.ts';
import { site } from './site.ts';

let project;
const urls = {};
test.beforeAll(async () => {
  project = new Project(site);
  for (const name of ['real', 'alone', 'hub']) {
    await project.build(name);
    urls[name] = (await project.serve(name)).url;
  }
});
test.afterAll(() => project.remove());

const link = (page, name) => page.getByRole('link', { name, exact: true });
const scrolled = (page, top) => expect.poll(() => page.evaluate(() => scrollY)).toBe(top);
async function open(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => window.appRouter);
}

for (const [title, name, prefix] of [
  ['on vue-router itself', 'real', ''],
  ['alone', 'alone', ''],
  ['as a remote, by alias', 'hub', '/alias'],
  ['as a remote, by modules.imports', 'hub', '/imports'],
]) {
  test(`the app runs ${title}`, async ({ page }) => {
    const at = async (path) => {
      await expect(page.locator('#where')).toHaveText(path);
      await expect(page).toHaveURL(urls[name] + prefix + path);
    };
    await open(page, `${urls[name]}${prefix}/books/5?x=1#end`);
    await at('/books/5?x=1#end');
    await expect(page.locator('#book')).toHaveCSS('color', 'rgb(0, 90, 0)');
    await expect(page.locator('#book i')).toHaveText('from /');
    await expect(page).toHaveTitle('Book');
    await page.getByText('0 likes').click();

    await link(page, 'Admin').click();
    await at('/?denied=/admin');
    await expect(page).toHaveTitle('Home');
    await link(page, 'Second').click();
    await at('/b/2');
    await expect(link(page, 'Second')).toHaveAttribute('href', `${prefix}/b/2`);
    await expect(link(page, 'Second')).toHaveClass('router-link-active router-link-exact-active');
    await expect(page.locator('#book')).toContainText('Book 21 likes');

    await page.getByText('Edit').click();
    await at('/books/2/edit');
    await scrolled(page, 120);
    await page.getByPlaceholder('Book').fill('unsaved');
    const push = (to) =>
      page.evaluate(async (target) => (await window.appRouter.push(target))?.type, to);
    expect([await push('/'), await push('/books/2/edit')]).toEqual([4, 16]);
    await page.getByPlaceholder('Book').fill('');
    await page.evaluate(() => new Promise((done) => setTimeout(() => done(scrollTo(0, 700)), 50)));
    await link(page, 'First').click();
    await at('/books/1');
    await scrolled(page, 0);
    await page.goBack();
    await at('/books/2/edit');
    await scrolled(page, 700);
    await page.reload();
    await at('/books/2/edit');
  });
}

test('the server renders a remote with its status, redirects and styles', async () => {
  const get = (path) => fetch(urls.hub + path, { redirect: 'manual' });
  for (const prefix of ['/alias', '/imports']) {
    for (const [path, styled] of [
      ['/books/1', true],
      ['', false],
      ['/books/2', true],
    ]) {
      const html = await (await get(prefix + path)).text();
      const css = await Promise.all(
        linked(html, 'stylesheet').map(async (url) => (await get(url)).text()),
      );
      expect(html).toContain(styled ? `<h1>Book ${path.at(-1)}</h1>` : '<h1>Home</h1>');
      expect(css.join().includes('#book')).toBe(styled);
    }
    const moved = await get(`${prefix}/admin`);
    expect([moved.status, moved.headers.get('location')]).toEqual([
      302,
      `${prefix}/?denied=/admin`,
    ]);
    expect((await get(`${prefix}/books/x`)).status).toBe(404);
  }
});

test('hydration keeps the server’s elements, and the page has one copy of compat', async ({
  page,
}) => {
  const scripts = [];
  page.on('response', (response) => response.url().endsWith('js') && scripts.push(response.text()));
  await page.addInitScript(() =>
    document.addEventListener('readystatechange', () => {
      window.first ??= document.querySelector('#book');
    }),
  );
  await open(page, `${urls.hub}/alias/books/1`);
  expect(await page.evaluate(() => window.first.isConnected)).toBe(true);
  await link(page, 'Into imports').click();
  await expect(page.locator('h1')).toHaveText('Home');
  const sources = await Promise.all(scripts);
  for (const mark of ['outlives the request', 'ROUTE_SELF_REDIRECTION']) {
    expect(sources.filter((source) => source.includes(mark))).toHaveLength(1);
  }
});

test('the hub and the remote share one history and each other’s guards', async ({ page }) => {
  await page.goto(urls.hub);
  await page.waitForFunction(() => window.hub);
  await link(page, 'Into alias').click();
  await expect(page).toHaveURL(`${urls.hub}/alias/books/1`);
  await page.getByText('Edit').click();
  await page.getByPlaceholder('Book').fill('unsaved');
  expect(await page.evaluate(() => window.hub.push('/').catch((error) => error.status))).toBe(403);
  await page.getByPlaceholder('Book').fill('');

  const refused = await page.evaluate(async () => {
    const types = [];
    for (const hook of ['beforeEach', 'beforeResolve']) {
      const remove = window.hub[hook](() => false);
      types.push((await window.appRouter.push('/b/9')).type);
      remove();
    }
    return types;
  });
  expect(refused).toEqual([4, 4]);
  await expect(page.locator('#where')).toHaveText('/books/1/edit');

  await link(page, 'Hub').click();
  await expect(page.locator('main')).toContainText('Front page');
  await expect(page).toHaveTitle('Hub');
  await page.goBack();
  await expect(page.locator('#where')).toHaveText('/books/1/edit');
  await page.getByText('0 likes').click();
  await page.evaluate(() => window.hub.restartApp().then(() => {}));
  await expect(page.locator('#book')).toContainText('0 likes');
  await page.evaluate(() => history.go(-2));
  await expect(page.locator('main')).toContainText('Front page');
  // The app's router leads into the app even when that is not on view.
  await page.evaluate(() => window.appRouter.push('/b/3'));
  await expect(page.locator('h1')).toHaveText('Book 3');
});

test('a title that a page has set stays while only the query changes', async ({ page }) => {
  await page.addInitScript('window.guardsSetNoTitle = true');
  await open(page, `${urls.hub}/alias/books/1`);
  await page.evaluate(() => window.hub.start().then(() => {}));
  await page.evaluate("document.title = 'Of the page'");
  await page.evaluate(() => window.appRouter.push('/books/1?tab=a'));
  await expect(page.locator('#where')).toHaveText('/books/1?tab=a');
  await expect(page).toHaveTitle('Of the page');
  await link(page, 'Start').click();
  await expect(page).toHaveTitle('Hub');
});

test('a layer shows the remote over itself, each at its own location', async ({ page }) => {
  await open(page, `${urls.hub}/alias/books/1`);
  await page.evaluate(() => void window.hub.pushLayer('/alias/books/2'));
  await expect(page.locator('h1')).toHaveText(['Book 1', 'Book 2']);
  await expect(page.getByRole('dialog')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(page.locator('h1')).toHaveText(['Book 1']);
  await link(page, 'Start').click();
  await expect(page.locator('h1')).toHaveText('Home');
});

for (const side of ['server', 'browser']) {
  test(`a guard that throws in the ${side} breaks the outlet alone, until a retry`, async ({
    page,
    complaints,
  }) => {
    const response = await page.goto(urls.hub + (side === 'server' ? '/alias/flaky' : '/'));
    expect(response.status()).toBe(side === 'server' ? 500 : 200);
    await page.waitForFunction(() => window.hub);
    await page.evaluate(() => window.hub.start());
    if (side === 'browser')
      await page.evaluate(() => window.hub.push('/alias/flaky').then(() => {}));
    await expect(link(page, 'Hub')).toBeVisible();
    await expect(page.getByText('Retry 500')).toBeVisible();
    await page.evaluate(() => {
      window.mended = true;
    });
    await page.getByText('Retry 500').click();
    await expect(page.locator('#where')).toHaveText('/flaky');
    expect(complaints.splice(0).join()).toMatch(/flaky|500/);
  });
}
