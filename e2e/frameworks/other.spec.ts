import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { Project, REPO } from '../support/project.ts';

let project;
let server;
test.beforeAll(async () => {
  project = new Project();
  const filter = (file) => !/node_modules|dist|tsconfig/.test(path.basename(file));
  fs.cpSync(path.join(REPO, 'examples/other-frameworks'), project.root, {
    recursive: true,
    filter,
  });
  server = await project.serve('shell', ['preview']);
});
test.afterAll(() => project.remove());

for (const [name, other, colour] of [
  ['Preact', 'Solid', 'rgb(103, 58, 184)'],
  ['Solid', 'Preact', 'rgb(44, 79, 124)'],
]) {
  test(`${name} is rendered on the server and hydrated in the React shell`, async ({ page }) => {
    const { promise: released, resolve: release } = withResolvers();
    await page.route('**/*.js', (route) => released.then(() => route.continue()));
    await page.goto(`${server.url}/${name.toLowerCase()}/one`, { waitUntil: 'commit' });
    await expect(page.locator('h1'), server.output).toHaveText(`${name}, page one`);
    await expect(page.locator('h1')).toHaveCSS('color', colour);
    const button = await page.locator('button').elementHandle();
    release();
    await expect(async () => {
      await button.click();
      expect(await button.textContent()).not.toBe('0');
    }).toPass();

    await page.getByRole('link', { name: `More ${name}` }).click();
    await expect(page.locator('h1')).toHaveText(`${name}, page two`);
    expect(await button.evaluate((element) => element.isConnected)).toBe(true);
    await page.getByRole('link', { name: other, exact: true }).click();
    await expect(page.locator('h1')).toHaveText(`${other}, page one`);
    await page.locator('button').click();
    await expect(page.locator('button')).toHaveText('1');
    await page.goBack();
    await expect(page.locator('h1')).toHaveText(`${name}, page two`);
  });
}

function withResolvers() {
  const result = {};
  result.promise = new Promise((resolve) => Object.assign(result, { resolve }));
  return result;
}
