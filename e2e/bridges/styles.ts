import { expect } from '@playwright/test';
import { open, push, shows, test } from './site.ts';

function applying() {
  const style = getComputedStyle(document.body);
  const names = ['badge', 'reset', 'deep', 'widget', 'own', 'leaky'];
  return names.filter((name) => style.getPropertyValue(`--${name}`)).join(' ');
}

const expectRules = (page, names) => expect.poll(() => page.evaluate(applying)).toBe(names);

/** Notes which rules apply in each frame that the hub's own page is painted in. */
const watchFrames = (page) =>
  page.evaluate(`self.frames = new Set();
    (function look() {
      if (document.querySelector('#page')?.textContent === 'other') frames.add((${applying})());
      requestAnimationFrame(look);
    })();`);

export function styles() {
  for (const start of ['/other', '/reset', '/reset?inline']) {
    test(`from ${start}: a module's sheets apply while it shows, lazy ones too`, async ({
      page,
    }) => {
      await open(page, start);
      expect((await page.locator('style + link[disabled]').count()) > 0).toBe(/inline/.test(start));
      await push(page, '/reset/deep');
      await push(page, '/reset');
      await expectRules(page, 'badge reset deep');
      await push(page, '/other');
      // The hub imports the badge itself, so its sheet is one of every page.
      await expectRules(page, 'badge');
      await page.goBack();
      await shows(page, 'reset');
      expect(await page.evaluate(applying)).toBe('badge reset deep');
    });
  }

  test("a hover loads the sheets, and they touch no frame of the hub's page", async ({ page }) => {
    const isolation = page.waitForResponse(async (response) =>
      (await response.text()).includes('not all'),
    );
    await open(page, '/other');
    await isolation;
    await push(page, '/other?again');
    await watchFrames(page);
    await page.locator('#hub-reset').hover();
    await expect(page.locator('link[rel=stylesheet][href*="reset/routes"]')).toBeAttached();
    await page.locator('#hub-reset').click();
    await expectRules(page, 'badge reset');
    await push(page, '/other');
    expect(await page.evaluate(() => [...frames])).toEqual(['badge']);
  });

  test('a widget or a layer of the module keeps them on', async ({ page }) => {
    await open(page, '/reset');
    await push(page, '/widget');
    await shows(page, 'widget');
    await expectRules(page, 'badge reset widget');
    await push(page, '/other');
    await expectRules(page, 'badge');
    await page.evaluate(() => void router.pushLayer('/reset'));
    await expectRules(page, 'badge reset widget');
    await expect(page.getByRole('dialog')).toBeFocused();
    await page.keyboard.press('Escape');
    await expectRules(page, 'badge');
  });

  test('a remote may ask for it itself, and one that does not keeps its sheets', async ({
    page,
  }) => {
    await open(page, '/leaky');
    // The browser has long stopped listing what it loads.
    await page.evaluate(() => performance.setResourceTimingBufferSize(0));
    await page.locator('#hub-own').click();
    await expectRules(page, 'badge own leaky');
    await push(page, '/other');
    await expectRules(page, 'badge leaky');
  });
}
