import path from 'node:path';
import { expect, test } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { findFirefox } from '../../scripts/browsers.mjs';
import { EXAMPLE } from '../support/example.ts';
import { ESMX, startServer } from '../support/project.ts';

test('the shop hydrates and moves between its frameworks in Firefox', async () => {
  const server = await startServer([ESMX, 'start'], path.join(EXAMPLE, 'ssr-hub'));
  const browser = await launch({ browser: 'firefox', executablePath: findFirefox(), timeout: 0 });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(0);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    const textOf = (selector) =>
      page.$eval(selector, (element) => element.textContent.trim()).catch(() => '');
    const counter = '[data-testid=counter]';
    const works = async (title) => {
      await expect.poll(() => textOf('h1')).toBe(title);
      await expect(async () => {
        await page.click(counter);
        expect(await textOf(counter)).toMatch(/[1-9]/);
      }).toPass();
    };

    await page.goto(`${server.url}/vue`);
    await page.evaluate(() => Object.assign(window, { sameDocument: true }) && undefined);
    await works('Plant catalogue');
    for (const [href, title] of [
      ['/react', 'Your orders'],
      ['/vue2', 'Your account'],
    ]) {
      await page.click(`nav a[href="${href}"]`);
      await works(title);
    }
    await page.evaluate(() => history.back());
    await works('Your orders');
    expect([await page.evaluate(() => window.sameDocument), errors]).toEqual([true, []]);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
});
