import { expect, expectAlive, FRAMEWORKS, open, push, test } from './site.ts';

const openLayer = (page, to) =>
  page.evaluate((to) => {
    self.result = router
      .pushLayer(to)
      .then(({ type, data, route }) => ({ type, data, path: route.path }));
  }, to);
const result = (page) => page.evaluate(() => self.result);

for (const [index, name] of FRAMEWORKS.entries()) {
  const shell = FRAMEWORKS[(index + 2) % 4];
  test(`a ${name} picker over ${shell} gives its result and leaves history as it was`, async ({
    page,
  }) => {
    await open(page, '/');
    await push(page, `/${shell}`);
    const path = `/${shell}/${name}/pick`;
    await openLayer(page, path);
    const dialog = page.getByRole('dialog', { name: `${name} picker` });
    await expect(dialog).toBeFocused();
    await expect(dialog.locator('nav')).toHaveCount(0);
    await dialog.getByText('Pick', { exact: true }).click();
    expect(await result(page)).toEqual({ type: 'success', data: name, path });
    await expect(dialog).toHaveCount(0);
    await expectAlive(page, 'shell-counter');
    await page.goBack();
    await expect(page.locator('h1')).toHaveText('Index');
  });
}

test('focus moves in, stays in and returns; the page below is inert', async ({ page }) => {
  await open(page, '/react19/links');
  await expectAlive(page, 'shell-counter');
  await page.getByText('Layer').press('Enter');
  await expect(page.getByRole('dialog')).toBeFocused();
  await expect(page.locator('#app')).toHaveAttribute('inert');
  for (const [key, text] of [
    ['Tab', 'Pick'],
    ['Tab', 'Leave'],
    ['Tab', 'Pick'],
    ['Shift+Tab', 'Leave'],
  ]) {
    await page.keyboard.press(key);
    await expect(page.getByText(text, { exact: true })).toBeFocused();
  }
  await page.keyboard.press('Escape');
  await expect(page.getByText('Layer')).toBeFocused();
  await expect(page.locator('#app')).not.toHaveAttribute('inert');
});

test('stacked layers close one at a time, and the page keeps its scroll', async ({ page }) => {
  await open(page, '/react19/vue3/tall');
  await page.evaluate(async () => {
    scrollTo(0, 700);
    router.afterEach(() => Object.assign(self, { navigated: true }));
    const first = await router.createLayer({
      path: '/react19/vue2/pick',
      layer: { zIndex: 5, routerOptions: { rootStyle: { width: '300px' } } },
    });
    await first.router.createLayer('/react19/react18/pick');
    self.result = first.promise.then(({ type }) => type);
  });
  await expect(page.locator('[data-esmx-layer]').first()).toHaveCSS('z-index', '5');
  await expect(page.locator('[role=dialog]').first()).toHaveCSS('width', '300px');
  await expect(page.locator('[data-esmx-layer]').last()).toHaveCSS('z-index', '10001');
  await page.mouse.wheel(0, 300);
  await page.goBack();
  await expect(page.locator('[role=dialog] h2')).toHaveText(['vue2 picker']);
  await page.goBack();
  expect(await result(page)).toBe('close');
  expect(await page.evaluate(() => [scrollY, self.navigated])).toEqual([700, undefined]);
});

test('a link out of the layer moves the page, with one history entry', async ({ page }) => {
  await open(page, '/vue3');
  await openLayer(page, '/vue3/react19/pick');
  await page.getByText('Leave').click();
  expect(await result(page)).toEqual({ type: 'push', path: '/' });
  await expect(page.locator('h1')).toHaveText('Index');
  await page.goBack();
  await expect(page.locator('h1')).toHaveText('Welcome');
  await expect(page.getByRole('dialog')).toHaveCount(0);
});
