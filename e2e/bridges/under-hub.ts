import { expect } from '@playwright/test';
import { expectServerNodesKept } from '../render/site.ts';
import { isLive, open, push, shows, test } from './site.ts';

const DATA = ['r6-data', 'r7-data', 'r8-data'];
const ALL = ['r6', 'r7', 'r8', ...DATA, 'v2'];
const click = (page, id) => page.locator(`#${id}`).dispatchEvent('click');
const get = (site, path, init) => fetch(site.url + path, { redirect: 'manual', ...init });
const scrollOf = (page) => expect.poll(() => page.evaluate(() => Math.round(scrollY)));

function everyBridge(app) {
  test(`${app}: the server sends the page, its status and its redirects`, async ({ site }) => {
    const lazy = await (await get(site, `/${app}/lazy`)).text();
    expect(lazy).toContain('class="lazy"');
    const sheets = [...lazy.matchAll(/rel="stylesheet" href="([^"]+)"/g)];
    const css = await Promise.all(sheets.map(async ([, url]) => (await get(site, url)).text()));
    expect(css.join()).toContain('.lazy');
    expect((await get(site, `/${app}`)).status).toBe(200);
    expect((await get(site, `/${app}/nope`)).status).toBe(404);
    const old = await get(site, `/${app}/old`);
    expect(old.status).toBe(DATA.includes(app) ? 301 : 302);
    expect(old.headers.get('location')).toBe(`/${app}/users?page=old`);
  });

  test(`${app}: it hydrates, also with a hash and an entry's state`, async ({ page }) => {
    await open(page, `/${app}/users#end`);
    await expect(page.locator('#where')).toContainText('/users#end');
    await expectServerNodesKept(page);
    await click(page, 'one');
    await shows(page, /user 1/);
    await page.reload();
    await isLive(page);
    if (app !== 'v2') await expect(page.locator('#where')).toHaveText('POP /users/1 {"a":1}');
    await expectServerNodesKept(page);
    await open(page, `/${app}/lazy`);
    await click(page, 'count');
    await expect(page.locator('#count')).toHaveText('1');
    await expectServerNodesKept(page);
    expect(await page.evaluate(() => counts)).toEqual({});
  });

  test(`${app}: the hub's guards see each move first, and can refuse or redirect it`, async ({
    page,
  }) => {
    await open(page, `/${app}/users`);
    await page.evaluate('self.verdict = false');
    await click(page, 'secret');
    await click(page, 'one');
    await shows(page, /user 1/);
    await page.evaluate('delete self.verdict');
    await click(page, 'secret');
    await shows(page, 'sign in');
    await page.goBack();
    await shows(page, /user 1/);
    const paths = ['users', 'secret', 'users/1', 'secret'].map((path) => `/${app}/${path}`);
    const seen = await page.evaluate(() => self.seen);
    expect(seen).toEqual([...paths, '/sign-in', `/${app}/users/1`]);
    expect(await page.evaluate(() => counts.secret)).toBeUndefined();
  });

  test(`${app}: the hub's links lead in and about, and its own lead out`, async ({ page }) => {
    await open(page, '/other');
    await push(page, `/${app}/users?page=hub`);
    await shows(page, /users hub/);
    await click(page, 'count');
    await push(page, `/${app}/old`);
    await shows(page, /users old/);
    await expect(page.locator('#count')).toHaveText('1');
    await click(page, 'out');
    await shows(page, 'other');
    await page.goBack();
    await shows(page, /users old/);
    await expect(page.locator('#count')).toHaveText('0');
    expect(await page.evaluate(() => seen[0])).toBe('/other');
  });

  test(`${app}: it scrolls to the top, stays for a query, and comes back`, async ({ page }) => {
    await open(page, `/${app}/users`);
    await page.evaluate(() => scrollTo(0, 900));
    await click(page, 'next');
    await shows(page, /users 2/);
    await click(page, 'one');
    await shows(page, /user 1/);
    await scrollOf(page).toBe(0);
    await page.goBack();
    await scrollOf(page).toBe(900);
    await click(page, 'anchor');
    await scrollOf(page).toBeGreaterThan(2000);
  });
}

function dataRouter(app) {
  test(`${app}: the server's data, errors and promises travel`, async ({
    page,
    site,
    complaints,
  }) => {
    const pages = [
      ['users/1', 200, /user 1 #1/],
      ['later', 200, 'later 1'],
      ['users/0', 404, 'oops 404 nobody'],
      ['broken', 500, 'oops broke'],
      ['crash', 500, 'oops crashed'],
      ['by-path', 500, /oops On a server, fetch needs a whole URL/],
    ];
    for (const [path, status, text] of pages) {
      expect((await open(page, `/${app}/${path}`)).status()).toBe(status);
      await click(page, 'count');
      await expect(page.locator('#count')).toHaveText('1');
      await shows(page, text);
      await expectServerNodesKept(page);
      expect(await page.evaluate(() => counts)).toEqual({});
    }
    expect(complaints.splice(0).filter((line) => !/status of/.test(line))).toEqual([]);
    expect(site.server.output).toContain('broke');
    expect((await get(site, `/${app}/old`)).headers.get('set-cookie')).toBe('seen=1');
  });

  test(`${app}: a form works with no scripts, but not from another site`, async ({ site }) => {
    const post = (body, headers) =>
      get(site, `/${app}/users/1`, { method: 'POST', body: new URLSearchParams(body), headers });
    expect(await (await post('do=save')).text()).toContain('saved');
    expect((await post('do=delete')).headers.get('location')).toBe(`/${app}/users?page=deleted`);
    expect((await post('do=save', { origin: 'http://far.example' })).status).toBe(403);
    expect((await post(`do=${'x'.repeat(11 * 2 ** 20)}`)).status).toBe(413);
  });

  test(`${app}: a blocker holds the hub's links, and Back to the hub's pages`, async ({ page }) => {
    await open(page, '/other');
    await push(page, `/${app}/edit`);
    for (const leave of [
      () => click(page, 'hub-other'),
      () => page.evaluate(() => history.back()),
    ]) {
      await shows(page, /edit unblocked/);
      await leave();
      await shows(page, 'edit blocked /other');
      await expect(page).toHaveURL(`/${app}/edit`);
      await click(page, 'proceed');
      await shows(page, 'other');
      await push(page, `/${app}/edit`);
    }
  });
}

export function underHub() {
  for (const app of ALL) everyBridge(app);
  for (const app of DATA) dataRouter(app);

  for (const app of ['r7-data', 'v2']) {
    test(`${app}: a redirect that the hub refuses never shows`, async ({ page }) => {
      await open(page, `/${app}/users`);
      await page.evaluate('self.verdict = false');
      await page.evaluate(`router.push('/${app}/to-secret').catch(() => {})`);
      await shows(page, /users/);
      await expect(page).toHaveURL(`/${app}/users`);
      await click(page, 'one');
      await shows(page, /user 1/);
      await page.goBack();
      await shows(page, /users/);
    });
  }

  for (const app of ['r7-data-spa', 'v2-spa']) {
    test(`${app}: with ssr: false it starts in the browser, and again later`, async ({ page }) => {
      await open(page, '/other');
      expect(await (await open(page, `/${app}/old`)).text()).not.toContain('kept-app');
      await shows(page, /users old/);
      await expect(page).toHaveURL(`/${app}/users?page=old`);
      await push(page, '/other');
      await page.goBack();
      await click(page, 'one');
      await shows(page, /user 1/);
      // In a later task, so that the call has returned before its document ends.
      await page.evaluate(() => void setTimeout(() => history.go(-2)));
      await shows(page, 'other');
    });
  }

  for (const app of ['r7', 'r7-data']) {
    test(`${app}: a component's title goes with its page`, async ({ page }) => {
      await open(page, `/${app}/find`);
      for (const next of ['users', 'users/1']) {
        await expect(page).toHaveTitle('Find');
        await push(page, `/${app}/${next}`);
        await shows(page, /user/);
        await expect(page).toHaveTitle('Site');
        await page.goBack();
      }
    });
  }

  test('a field whose value is in the query keeps its caret', async ({ page }) => {
    await open(page, '/r6/find?q=ad');
    const field = page.locator('#find');
    await field.press('Home');
    await field.press('ArrowRight');
    await field.press('b');
    await expect(field).toHaveValue('abd');
    await expect(field).toHaveJSProperty('selectionStart', 2);
    await field.press('c');
    await expect(page).toHaveURL('/r6/find?q=abcd');
  });

  test('a prefix may have params, and the app starts anew when they change', async ({ page }) => {
    await open(page, '/in/en/r7-data/users');
    await push(page, '/in/fr/r7-data/users/1');
    await expect(page.locator('#up')).toHaveAttribute('href', '/in/fr/r7-data/users');
    await click(page, 'up');
    await expect(page).toHaveURL('/in/fr/r7-data/users');
  });

  test('a bridged app runs in a layer, beside itself in the page', async ({ page }) => {
    await open(page, '/r7-data/users');
    await page.evaluate(
      () => void router.pushLayer({ path: '/r7-data/users/2', layer: { keepAlive: () => true } }),
    );
    const layer = page.getByRole('dialog');
    await layer.locator('#save').dispatchEvent('click');
    await expect(layer.locator('#page')).toContainText('saved');
    await expect(page.locator('#app #where')).toContainText('POP /users null');
    await expect(page).toHaveURL('/r7-data/users');
  });

  test("vue-router 3: a component's guard holds the hub's links", async ({ page }) => {
    await open(page, '/v2/edit');
    await click(page, 'hub-other');
    await expect.poll(() => page.evaluate(() => notes)).toContain('leave');
    await expect(page).toHaveURL('/v2/edit');
    await page.evaluate('self.mayLeave = true');
    await click(page, 'hub-other');
    await shows(page, 'other');
    await expect(page).toHaveTitle('Site');
  });

  test("vue-router 3: a refusal of the hub's is a navigation failure", async ({ page }) => {
    await open(page, '/v2/');
    await page.evaluate('self.verdict = false');
    await click(page, 'push-secret');
    await expect.poll(() => page.evaluate(() => notes)).toContain('failed 4');
  });

  test('vue-router 3: guards that the factory adds do not pile up', async ({ page }) => {
    await open(page, '/v2-spa/');
    for (const to of ['/other', '/v2-spa/', '/other', '/v2-spa/']) await push(page, to);
    await shows(page, 'home');
    await page.evaluate('self.counts = {}');
    await click(page, 'users');
    await expect(page).toHaveTitle('At /users');
    expect(await page.evaluate(() => counts)).toEqual({ 'guard of visit 3': 1 });
  });

  test('vue-router 3: its scrollBehavior decides', async ({ page }) => {
    await open(page, '/v2-spa/');
    await click(page, 'users');
    await scrollOf(page).toBe(40);
  });

  test('vue-router 3: a native Vue 2 app beside it keeps the routes of the hub', async ({
    page,
  }) => {
    await open(page, '/v2-beside/lazy');
    await page.locator('#kept-native').click();
    await expect(page.locator('#where')).toContainText('/users');
    await click(page, 'one');
    await expect(page.locator('#kept-native')).toHaveText('/v2-beside/users/1');
    await expectServerNodesKept(page);
  });

  test('vue-router 3: a server does not let visitors share a router', async ({ site }) => {
    // The first too, since that is all that a release's trial makes.
    for (const request of ['first', 'second']) {
      const response = await get(site, '/v2-shared/');
      expect(response.status, request).toBe(500);
      expect(await response.text()).toContain('kept-shell');
    }
    await site.server.waitFor(/visitors would share this router/);
  });

  test("the manual's third router", async ({ page }) => {
    await open(page, '/wouter');
    await expect(page.locator('#one')).toHaveAttribute('href', '/wouter/users/1?tab=a');
    await click(page, 'one');
    await shows(page, 'user 1 tab=a');
    expect(await (await open(page, page.url())).text()).toContain('user 1');
    await expectServerNodesKept(page);
    await click(page, 'secret');
    await shows(page, 'sign in');
    await page.goBack();
    await shows(page, 'user 1 tab=a');
  });

  test('no file that other pages load holds any of a bridge', async ({ page }) => {
    const scripts = [];
    page.on(
      'response',
      (response) => response.url().endsWith('.js') && scripts.push(response.text()),
    );
    await open(page, '/other');
    expect((await Promise.all(scripts)).join()).not.toContain('guestPath');
    await open(page, '/r7');
    expect((await Promise.all(scripts)).join()).toContain('guestPath');
  });
}
