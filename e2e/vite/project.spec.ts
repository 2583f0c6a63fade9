import fs from 'node:fs';
import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { Process, Project, REPO } from '../support/project.ts';
import { site } from './site.ts';

test.describe.configure({ mode: 'serial' });
let project;
test.beforeAll(() => {
  project = new Project(site);
});
test.afterAll(() => project.remove());

const built = async () =>
  [...(await project.build('hub')).matchAll(/(\S+) built in/g)].map(([, name]) => name).sort();

async function tool(script, args, folder) {
  const run = new Process([`${REPO}/node_modules/${script}`, ...args], project.path(folder));
  return { code: await run.exited, output: run.output };
}

/** Clicks the template's counter until it answers, and gives what it then shows. */
async function count(page) {
  const button = page.locator('.counter');
  await expect(async () => {
    await button.click();
    await expect(button).not.toHaveText(/ 0$/, { timeout: 1000 });
  }).toPass();
  return button.textContent();
}

async function expectWhole(page, facts) {
  await expect(page.locator('#facts')).toHaveText(facts);
  await expect(page.locator('#facts')).toHaveCSS('color', /^rgb\((1, 1, 1|2, 2, 2)\)/);
  await expect(page.locator('use').first()).toHaveAttribute(
    'href',
    '/team/icons.svg#documentation-icon',
  );
  await page.locator('img').evaluateAll((all) => Promise.all(all.map((image) => image.decode())));
}

test('a Vite project is a remote by its own config, which goes on working alone', async ({
  page,
}) => {
  const warnings = (await project.build('hub')).match(/Warning.*/g);
  expect(warnings).toEqual([expect.stringContaining('in team: publicDir is "static"')]);
  const server = await project.serve('hub');
  await page.goto(server.url);
  await expectWhole(page, 'first,blue,hello,true,1');
  await count(page);
  expect(await (await fetch(`${server.url}/team/extra.txt`)).text()).toBe('extra');
  await server.stop();

  expect(fs.existsSync(project.path('team/alone'))).toBe(false);
  const { code, output } = await tool('vite/bin/vite.js', ['build'], 'team');
  expect(code, output).toBe(0);
  expect(project.read('team/alone/index.html')).toContain('/alone/js/index.js');
});

test("its types reach the hub, by the aliases of the template's tsconfig", async () => {
  const { output } = await tool('typescript/bin/tsc', [], 'hub');
  expect(output.trim()).toMatch(
    /^src\/typed\.tsx\(2,\d+\): .*'string' is not assignable to type 'number'\.$/,
  );
});

test('it is built again for a change in anything that Vite read, and for nothing else', async () => {
  project.write({ 'team/README.md': 'Changed' });
  expect(await built()).toEqual([]);
  project.edit('team/styles/_colour.scss', '1, 1, 1', '2, 2, 2');
  expect(await built()).toEqual(['team']);
  project.edit('team/edition.ts', 'first', 'second');
  expect(await built()).toEqual(['team']);
  // Vite prefers this name.
  project.write({ 'team/vite.config.js': "export { default } from './vite.config.ts';" });
  expect(await built()).toEqual(['team']);
});

test('it gives the same bytes from any folder, and is published like any module', async ({
  page,
}) => {
  const manifests = () =>
    ['client', 'server'].map((side) => project.read(`team/dist/${side}/manifest.json`));
  const before = manifests();
  expect(await project.run('team', ['build', '--force'])).toMatchObject({ code: 0 });
  expect(manifests()).toEqual(before);

  const store = project.path('store');
  expect(await project.run('team', ['publish', store])).toMatchObject({ code: 0 });
  project.edit('team/src/model.ts', '1', '2');
  await project.build('team');
  const server = await project.serve('hub', ['start', '--store', store]);
  await page.goto(server.url);
  await expectWhole(page, 'second,blue,hello,true,1');
  await count(page);
  await page.close();
  await server.stop();
});

test('in dev it follows updates that importers take, new packages, and its config, and its plugins answer requests', async ({
  page,
}) => {
  const server = await project.serve('hub', ['dev']);
  await page.goto(server.url);
  await expectWhole(page, 'second,blue,hello,true,2');
  const post = async (path, body) => {
    const response = await fetch(server.url + path, { method: 'POST', body });
    return [response.status, await response.text()];
  };
  expect(await post('/mock/a?b', 'c')).toEqual([201, 'second,/a?b,c']);
  expect(await post('/faulty')).toEqual([500, 'Error: No such mock']);
  // The plugin has read these too, and passed them on.
  for (const body of ['', 'small', 'large'.repeat(100_000)])
    expect(await post('/echo', body)).toEqual([200, body]);

  const counted = await count(page);
  project.edit('team/src/Label.tsx', 'before', 'after');
  await expect(page.locator('#label')).toHaveText('after');
  project.edit('team/src/model.ts', '2', '3');
  await expect(page.locator('#facts')).toHaveText(/,3$/);
  project.edit('team/styles/_colour.scss', '2, 2, 2', '3, 3, 3');
  await expect(page.locator('#facts')).toHaveCSS('color', 'rgb(3, 3, 3)');
  await expect(page.locator('link[rel=stylesheet][href^="/team/"]')).toHaveCount(2);
  await expect(page.locator('style')).toHaveCount(0);
  await expect(page.locator('.counter')).toHaveText(counted);

  // An export has no importer here, so a change in what it exports takes a reload.
  project.edit('team/src/Page.tsx', 'export default', 'export const added = {};\nexport default');
  await expect(page.locator('.counter')).toHaveText(/ 0$/);
  await count(page);

  project.write({ 'team/src/model.ts': "import 'broken';\nexport const model = {};" });
  await expect(page.locator('esmx-overlay dialog')).toContainText('broken/index.js:2:');

  // One for Vite to optimize, and one that the page's import map lacks.
  project.write({
    'team/src/model.ts': "import { late } from 'late';\nexport const model = { size: late };",
  });
  await expect(page.locator('#facts')).toHaveText(/,late$/);
  await count(page);
  project.write({
    'team/src/model.ts':
      "import { sum } from 'lodash';\nexport const model = { size: sum([2, 3]) };",
  });
  await expect(page.locator('#facts')).toHaveText(/,5$/);
  await count(page);

  project.edit('team/edition.ts', "'second'", "'third");
  await expect(page.locator('esmx-overlay dialog')).toContainText('edition.ts:1:');
  project.edit('team/edition.ts', "'third", "'third'");
  await expect(page.locator('#facts')).toHaveText(/^third,/);
  expect(await post('/mock', '')).toEqual([201, 'third,/,']);
  await count(page);
  await page.close();
});
