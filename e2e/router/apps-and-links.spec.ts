import { expect, open, push, test } from './site.ts';

for (const name of ['vue3', 'vue2']) {
  test(`${name}: a render that reads the router follows the route`, async ({ page }) => {
    await open(page, `/react19/${name}/watch/a`);
    await expect(page.locator('h1')).toHaveText('a a false');
    await push(page, `/react19/${name}/watch/b`);
    await expect(page.locator('h1')).toHaveText('b b true');
    expect(await page.evaluate(() => spread.params)).toEqual({ id: 'b' });
  });
}

test('apps may replace the element that they are given, one after the other', async ({ page }) => {
  await open(page, '/replacing/one');
  const body = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('body > :is(#app, .hand)')].map((el) => el.outerHTML),
    );
  await expect.poll(body).toEqual(['<p class="hand">one</p>']);
  await push(page, '/replacing/one?again');
  await push(page, '/replacing/two');
  await expect.poll(body).toEqual(['<p id="app" class="hand">two</p>']);
  await push(page, '/replacing/two?again');
  await push(page, '/replacing/one');
  await expect.poll(body).toEqual(['<p class="hand">one</p>']);
  await push(page, '/');
  await expect(page.locator('body > #app:first-child h1')).toHaveText('Index');
  await expect(page.locator('.hand')).toHaveCount(0);
});

test('a click that is redirected to another origin stays in its tab', async ({
  page,
  context,
  baseURL,
}) => {
  const far = `${baseURL.replace('127.0.0.1', 'localhost')}/vue3`;
  await open(page, '/react19');
  await page.evaluate((url) => router.beforeEach(() => url), far);
  await page.getByRole('link', { name: 'vue2' }).click();
  await expect(page).toHaveURL(far);
  expect(context.pages()).toHaveLength(1);
  await page.goBack();
  await expect(page).toHaveURL('/react19');
});

test("a guard's error after a click in a layer, or under a memory router, is heard", async ({
  page,
  expected,
}) => {
  expected.push(/in memory/);
  await open(page, '/react19');
  await page.evaluate(async () => {
    const { router: layer } = await router.createLayer('/react19/vue3/pick');
    layer.beforeEach(() => Promise.reject(new Error('in a layer')));
    await layer.resolveLink({ to: '/react19/vue3/pick?more' }).navigate();
  });
  expect(await page.evaluate(() => control.errors)).toEqual([
    expect.stringContaining('in a layer'),
  ]);
  const printed = page.waitForEvent('console', (message) => message.text().includes('in memory'));
  await page.evaluate(async () => {
    const memory = new Router({ mode: 'memory', routes: [{ path: '*' }] });
    memory.beforeEach(() => Promise.reject(new Error('in memory')));
    await memory.resolveLink({ to: '/a' }).navigate();
  });
  await printed;
});
