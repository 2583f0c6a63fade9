import path from 'node:path';
import { expect, test } from '@playwright/test';
import { bundle } from '../support/bundle.ts';
import { Project, REPO } from '../support/project.ts';
import { scenarios } from './scenarios.js';

const aliases = {
  real: {},
  five: { 'vue-router': 'vue-router5' },
  compat: { 'vue-router': '@esmx/router-vue/compat' },
};
const taken = {};
let project;

test.beforeAll(async () => {
  project = new Project({ 'native.js': "export * from '@esmx/router-vue';" });
  for (const [name, alias] of Object.entries(aliases)) {
    const entry = { main: path.join(REPO, 'e2e/compat/scenarios.js') };
    const output = { path: project.path(name) };
    taken[name] = await bundle({ mode: 'development', entry, output, resolve: { alias } });
  }
});
test.afterAll(() => project.remove());

async function run(browser, library, name) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.route('**/*', (route) => {
    const file = path.basename(route.request().url());
    if (file.endsWith('.mjs'))
      return route.fulfill({ path: project.path(library, file), contentType: 'text/javascript' });
    return route.fulfill({
      body: '<!doctype html><div id="root"></div>',
      contentType: 'text/html',
    });
  });
  await page.goto('http://localhost/base/');
  const seen = await page.evaluate(
    async (key) => (await import('/main.mjs')).scenarios[key](),
    name,
  );
  const repeats = await page.evaluate(async () => (await import('/main.mjs')).repeats);
  if (library === 'compat') expect(repeats).toEqual([]);
  await page.close();
  expect(errors).toEqual([]);
  return seen;
}

/** 4 loses the leave guard of a page that is mounted anew under `KeepAlive`. 5 runs it. */
const besidesLostGuard = (seen) =>
  seen.map((part) => (Array.isArray(part) ? part.filter((call) => call !== 'home leave') : part));

for (const name of Object.keys(scenarios)) {
  test(`compat and vue-router agree on ${name}`, async ({ browser }) => {
    const seen = await run(browser, 'compat', name);
    expect(besidesLostGuard(seen), 'as 4').toEqual(
      besidesLostGuard(await run(browser, 'real', name)),
    );
    expect(seen, 'as 5').toEqual(await run(browser, 'five', name));
  });
}

test('each bundle holds its own library alone, and the native adapter holds neither', async () => {
  const native = await bundle({
    mode: 'development',
    entry: project.path('native.js'),
    output: { path: project.path('native') },
  });
  const holds = (files) =>
    [/node_modules.vue-router.dist/, /node_modules.vue-router5.dist/, /dist.compat.index/].map(
      (part) => files.some((file) => part.test(file)),
    );
  expect([taken.real, taken.five, taken.compat, native].map(holds)).toEqual([
    [true, false, false],
    [false, true, false],
    [false, false, true],
    [false, false, false],
  ]);
});
