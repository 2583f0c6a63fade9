import { expect } from '@playwright/test';
import { open, sidebarLink, test, watchRequests } from './site.ts';

const REMOTES = [
  ['Orders', '/react', 'Your orders'],
  ['Catalogue', '/vue', 'Plant catalogue'],
  ['Account', '/vue2', 'Your account'],
];

export function navigation() {
  for (const [, url, heading] of REMOTES) {
    test(`the counter of ${url} adds one per click`, async ({ page }) => {
      await open(page, url);
      await expect(page.locator('h1')).toHaveText(heading);
      const counter = page.getByTestId('counter');
      await expect(counter).toHaveText('0');
      await counter.click({ clickCount: 2 });
      await expect(counter).toHaveText('2');
    });
  }

  test('the sidebar swaps frameworks with no page load, and Back and Forward follow', async ({
    page,
  }) => {
    await open(page, '/');
    const loads = watchRequests(page, (request) => request.isNavigationRequest());
    await page.getByLabel('Outline the teams').check();
    const expectAt = async ([name, url, heading]) => {
      await expect(page.locator('main h1')).toHaveText(heading);
      await expect(page).toHaveURL(url);
      await expect(page).toHaveTitle(name);
      await expect(sidebarLink(page, name)).toHaveAttribute('aria-current', 'page');
      await expect(page.locator('[data-team]').first()).toHaveCSS('outline-style', 'dashed');
      await page.getByTestId('counter').click();
      await expect(page.getByTestId('counter')).toHaveText('1');
    };
    for (const remote of REMOTES) {
      await sidebarLink(page, remote[0]).click();
      await expectAt(remote);
    }
    for (const remote of [REMOTES[1], REMOTES[0]]) {
      await page.goBack();
      await expectAt(remote);
    }
    await page.goForward();
    await expectAt(REMOTES[1]);
    expect(loads).toEqual([]);
  });

  test('a lazy child route brings its styles, and its layout keeps its state', async ({ page }) => {
    for (const [url, link, selector, property, value] of [
      ['/vue', 'Fern', '.plant', 'display', 'grid'],
      ['/vue2', 'Sign in', 'form', 'max-width', '448px'],
    ]) {
      await open(page, url);
      await page.getByTestId('counter').click();
      await page.getByRole('link', { name: link }).click();
      await expect(page.locator(selector)).toHaveCSS(property, value);
      await expect(page.getByTestId('counter')).toHaveText('1');
    }
  });

  test('a bar shows while a page is loading', async ({ page, gate }) => {
    await open(page, '/vue2');
    const release = gate.close('/api/plants');
    await sidebarLink(page, 'Catalogue').click();
    await expect(page.getByRole('progressbar')).toBeVisible();
    await expect(page.locator('h1')).toHaveText('Your account');
    release();
    await expect(page.locator('h1')).toHaveText('Plant catalogue');
    await expect(page.getByRole('progressbar')).toHaveCount(0);
  });

  test('a failed loader shows the error view in the shell, and a retry mends it', async ({
    page,
    complaints,
  }) => {
    await open(page, '/vue2');
    await page.route('/api/plants', (route) => route.fulfill({ status: 400 }));
    await sidebarLink(page, 'Catalogue').click();
    await expect(page.locator('main').getByRole('alert')).toContainText('out of order');
    await page.unroute('/api/plants');
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(page.locator('h3')).toHaveCount(6);
    expect(complaints.splice(0).filter((text) => !text.includes('400'))).toEqual([]);
  });
}
