import { expect } from '@playwright/test';
import { hydrated, open, sidebarLink, signIn, test, watchRequests } from './site.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });

export function shop() {
  test('React, Vue 3 and Vue 2 read and change one cart, which outlives a reload', async ({
    page,
  }) => {
    const count = page.getByTestId('cart-count');
    await open(page, '/vue');
    await button(page, 'Add Fern').click();
    await button(page, 'Add Cactus').click();
    await expect(count).toHaveText('2');

    await sidebarLink(page, 'Account').click();
    const saved = page.getByRole('region', { name: 'Saved cart' });
    await expect(saved.locator('output')).toHaveText(['1', '1']);
    await button(page, 'One more Fern').click();
    await expect(count).toHaveText('3');
    await button(page, 'Remove Cactus').click();
    await expect(saved.locator('output')).toHaveText(['2']);

    await sidebarLink(page, 'Orders').click();
    await expect(page.getByRole('region', { name: 'New order' })).toContainText('2 × Fern €36.00');
    await page.goBack();
    await expect(page).toHaveTitle('Account');
    expect(await (await page.reload()).text()).toContain('€36.00');
    await hydrated(page);
    await button(page, 'One less Fern').click({ clickCount: 2 });
    await expect(count).toHaveText('0');
    await expect(saved).toContainText('The cart is empty.');
  });

  test("the catalogue's widget works in the hub's page", async ({ page }) => {
    await open(page, '/');
    await button(page, 'Add Pilea').click();
    await expect(page.getByTestId('cart-count')).toHaveText('1');
    await page.getByRole('link', { name: 'Fern' }).click();
    await expect(page.getByTestId('stock')).toContainText('7 in stock');
  });

  test('a React page uses what a Vue layer picked', async ({ page }) => {
    await open(page, '/react');
    const dialog = page.getByRole('dialog', { name: 'Pick a plant' });
    for (const dismiss of [
      () => page.keyboard.press('Escape'),
      () => button(page, 'Cancel').click(),
      () => page.goBack(),
    ]) {
      await button(page, 'Pick a plant').click();
      await expect(dialog.locator('.choices')).toHaveCSS('display', 'grid');
      await expect(dialog).toBeVisible();
      await dismiss();
      await expect(dialog).toHaveCount(0);
      await expect(button(page, 'Pick a plant')).toBeFocused();
    }
    await button(page, 'Pick a plant').click();
    await dialog.getByRole('button', { name: 'Cactus' }).click();
    await expect(page.getByRole('region', { name: 'New order' })).toContainText('1 × Cactus');
    await expect(page.getByTestId('cart-count')).toHaveText('1');
    await expect(page).toHaveURL('/react');
  });

  test('an order needs a sign-in, which then leads to it', async ({ page }) => {
    await open(page, '/react');
    const calls = watchRequests(page, (request) => request.url().includes('/api/orders/'));
    await page.getByRole('link', { name: 'Order 1002' }).click();
    await page.getByLabel('Password').fill('wrong');
    expect(calls).toEqual([]);
    await button(page, 'Sign in').click();
    await expect(page.locator('form').getByRole('alert')).toContainText('did not work');
    await hydrated(page);

    const account = 'demo </script><b>$& ü';
    await page.getByLabel('Account name').fill(account);
    await button(page, 'Sign in').click();
    await expect(page).toHaveTitle(`Order 1002 for ${account}`);
    await hydrated(page);
    await expect(page.getByTestId('account')).toHaveText(`Signed in as ${account}`);
    expect(await page.evaluate(() => document.cookie)).not.toContain('session');

    await sidebarLink(page, 'Account').click();
    await button(page, 'Sign out').click();
    await expect(page.getByTestId('account')).toHaveText('Not signed in');
  });

  test('a session that ended meanwhile leads to the sign-in', async ({
    page,
    context,
    complaints,
  }) => {
    await signIn(context);
    await open(page, '/react');
    await context.clearCookies();
    await page.getByRole('link', { name: 'Order 1002' }).click();
    await expect(page).toHaveURL('/vue2/sign-in?next=%2Freact%2Forders%2F1002');
    expect(complaints.splice(0).filter((text) => !text.includes('status of 401'))).toEqual([]);
  });

  test('placing an order empties the cart and adds to the list', async ({ page, context }) => {
    await signIn(context);
    await open(page, '/vue/plants/pilea');
    await button(page, 'Add to cart').click();
    await sidebarLink(page, 'Orders').click();
    await button(page, 'Place order').click();
    await expect(page).toHaveURL('/react/orders/1004');
    await expect(page.getByRole('article')).toContainText('1 × Pilea €14.00');
    await expect(page.getByTestId('cart-count')).toHaveText('0');
    await page.getByRole('link', { name: 'All orders' }).click();
    await expect(page.getByRole('link', { name: 'Order 1004' })).toContainText('€14.00');
    await expect(button(page, 'Place order')).toBeDisabled();
  });

  test('the page works before its slow section has arrived', async ({ page, gate }) => {
    const release = gate.close('/api/stock/fern');
    const calls = watchRequests(page, (request) => request.url().includes('/api/'));
    await page.goto('/vue/plants/fern', { waitUntil: 'commit' });
    await expect(page.getByTestId('stock')).toHaveText('Asking the greenhouse…');
    await hydrated(page);
    await button(page, 'Add to cart').click();
    await expect(page.getByTestId('cart-count')).toHaveText('1');
    expect(await page.evaluate(() => document.readyState)).toBe('loading');

    release();
    await expect(page.getByTestId('stock')).toHaveText('7 in stock, with you in 2 days');
    await page.waitForLoadState();
    await button(page, 'Add to cart').click();
    await expect(page.getByTestId('cart-count')).toHaveText('2');
    expect(calls).toEqual([]);
  });
}
