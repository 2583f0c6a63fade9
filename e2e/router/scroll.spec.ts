import { expect, open, push, started, test } from './site.ts';

const tall = '/react19/vue3/tall';
const expectScroll = (page, top) =>
  expect.poll(() => page.evaluate(() => Math.round(scrollY))).toBe(top);
const scrollTo = (page, top) => page.evaluate((top) => self.scrollTo(0, top), top);
const targetTop = (page) =>
  page.locator('h2').evaluate((el) => Math.round(Math.abs(el.getBoundingClientRect().top)));

test('positions belong to entries: top on push, restored on Back and Forward', async ({ page }) => {
  await open(page, tall);
  await scrollTo(page, 500);
  await push(page, `${tall}/2`);
  await expectScroll(page, 0);
  await push(page, tall);
  await scrollTo(page, 900);
  await page.evaluate(() => history.go(-2));
  await expectScroll(page, 500);
  await page.evaluate(() => history.go(2));
  await expectScroll(page, 900);
  await push(page, { path: `${tall}/3`, keepScrollPosition: true });
  await page.evaluate(() => router.invalidate().then(() => {}));
  await expectScroll(page, 900);
});

test('Back to a page that loads data restores once the content is there', async ({ page }) => {
  await open(page, tall);
  await scrollTo(page, 2500);
  await push(page, '/react19/react18');
  await page.evaluate(() => control.close('tall'));
  await page.goBack();
  await expect(page.getByTestId('shell-pending')).toHaveText(tall);
  await page.evaluate(() => control.open('tall'));
  await expectScroll(page, 2500);
});

for (const query of ['', '?client-only']) {
  test(`a reload restores the position${query && ' without server HTML'}`, async ({ page }) => {
    await open(page, tall + query);
    await scrollTo(page, 1200);
    await page.reload();
    await started(page);
    await expectScroll(page, 1200);
  });
}

test('a hash that is no valid selector scrolls to its element', async ({ page }) => {
  await open(page, '/react19');
  await push(page, `${tall}#1:é`);
  await expect.poll(() => targetTop(page)).toBe(0);
  await push(page, `${tall}/2#[missing`);
  await expectScroll(page, 0);
});

test('scrollBehavior may give a position, an element, offsets, false or a promise', async ({
  page,
}) => {
  await page.addInitScript(() => {
    self.routerOptions = {
      scrollBehavior: async (to, _from, saved) =>
        saved ? { top: saved.top + 1 } : to.state.scroll,
    };
  });
  await open(page, tall);
  const go = (n, scroll) => push(page, { path: `${tall}/${n}`, state: { scroll } });
  await go(1, { top: 300 });
  await expectScroll(page, 300);
  await go(2, false);
  await expectScroll(page, 300);
  await go(3, { el: 'h2', top: 80 });
  await expect.poll(() => targetTop(page)).toBe(80);
  await go(4, { el: '#1:é', offset: { top: 50 }, behavior: 'smooth' });
  await expect.poll(() => targetTop(page)).toBe(50);
  await page.evaluate(() => history.go(-3));
  await expectScroll(page, 301);
});
