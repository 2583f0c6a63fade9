import { expect } from '@playwright/test';
import { linked } from '../support/page.ts';
import { expectServerNodesKept, open, push, test } from './site.ts';

export function clientOnly() {
  test('the server sends the shell, the placeholder and the preloads', async ({ page, plain }) => {
    const response = await plain.goto('/spa/deep/er');
    expect(response.status()).toBe(200);
    await expect(plain.locator('#wait')).toBeVisible();
    const html = await response.text();
    expect(linked(html, 'modulepreload').join()).toMatch(/\/spa\/routes\b.*\.js/);
    expect(linked(html, 'stylesheet').join()).toContain('/spa/');

    await open(page, '/spa/deep/er');
    await expect(page.locator('h1')).toHaveText('light /deep/er');
    await expect(page).toHaveTitle('Dashboard');
    await expect(page.locator('#wait')).toHaveCount(0);
    await expectServerNodesKept(page);
    await push(page, '/');
    await push(page, '/spa');
    await expect(page.locator('h1')).toHaveText(/^light/);
  });

  test("a page of the shell's own tree runs its guard and loader in the browser alone", async ({
    page,
    site,
  }) => {
    const html = await (await open(page, '/joined')).text();
    expect(linked(html, 'modulepreload').length).toBeGreaterThan(
      linked(await (await fetch(site.url)).text(), 'modulepreload').length,
    );
    await expect(page.locator('h1')).toHaveText('Joined 1 wide');
    await expectServerNodesKept(page);
    expect(await page.evaluate(() => counts)).toEqual({ guard: 1, joined: 1 });
    for (const name of ['guard', 'joined']) {
      expect(await (await fetch(`${site.url}/count/${name}`)).text()).toBe('0');
    }
  });

  test('a remote may say it of its own routes', async ({ page }) => {
    expect((await open(page, '/own/page')).status()).toBe(200);
    await expect(page.locator('h2')).toHaveText('light');
    await expectServerNodesKept(page);
    expect((await fetch(new URL('/own/other', page.url()))).status).toBe(404);
  });

  test('a widget takes it too', async ({ page, plain }) => {
    const html = await (await plain.goto('/widgets')).text();
    await expect(plain.locator('i')).toHaveText('Soon');
    expect(linked(html, 'modulepreload').join()).toContain('/spa/widget');
    await open(page, '/widgets');
    await expect(page.locator('h2')).toHaveText('light');
    await expect(page.locator('i')).toHaveCount(0);
    await expectServerNodesKept(page);
  });

  test('a hub that follows a store takes such a release without loading it', async ({ site }) => {
    const { project } = site;
    const published = await project.run('spa', ['publish', project.path('store')]);
    expect(published.code, published.output).toBe(0);
    const args = ['start', '--store', project.path('store'), '--poll', '0'];
    const hub = await project.serve('hub', args);
    await hub.waitFor(/Live: spa 1.0.0, release/);
    expect((await fetch(`${hub.url}/spa`)).status).toBe(200);
    expect(hub.output).not.toContain('TRIAL_FAILED');
    await hub.stop();
  });
}
