import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, type Page, test } from '@playwright/test';
import { rspack } from '@rspack/core';
import { bundle } from '../support/bundle.ts';

const serialize = createRequire(import.meta.resolve('@esmx/core'))('serialize-javascript');
const FRAMEWORKS = ['react', 'vue3', 'vue2'];

let output: string;
let server: Server;
let problems: string[];

test.beforeAll(async () => {
  output = await mkdtemp(join(tmpdir(), 'esmx-state-'));
  for (const [name, target] of Object.entries({ client: 'web', server: 'node' } as const)) {
    await bundle({
      // Only development builds report every mismatch.
      mode: 'development',
      target,
      entry: { [name]: join(import.meta.dirname, `fixture/${name}.js`) },
      output: { path: output },
      module: { rules: [{ resourceQuery: /vue2/, resolve: { alias: { vue$: 'vue2' } } }] },
      plugins: [
        new rspack.DefinePlugin({
          __VUE_OPTIONS_API__: true,
          __VUE_PROD_DEVTOOLS__: false,
          __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: true,
        }),
      ],
    });
  }
  const { render } = await import(pathToFileURL(join(output, 'server.mjs')).href);
  const html = await render({
    nonce: 'n',
    state: (name, data) => `<script nonce="n">window["${name}"]=${serialize(data)}</script>`,
  });
  const script = await readFile(join(output, 'client.mjs'));
  server = createServer((req, res) => {
    res.setHeader('content-security-policy', "script-src 'nonce-n'");
    res.setHeader('content-type', `text/${req.url === '/' ? 'html' : 'javascript'}; charset=utf-8`);
    res.end(req.url === '/' ? html : script);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
});

test.afterAll(async () => {
  server?.close().closeAllConnections();
  await rm(output, { recursive: true, force: true });
});

test.beforeEach(async ({ page }) => {
  problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});

test.afterEach(() => expect(problems).toEqual([]));

/** Each app counts one visit when it has mounted. */
async function hydrate(page: Page, names: string[]) {
  const before: number = await page.evaluate('cart.visits');
  for (const name of names) await page.evaluate(`hydrate('${name}')`);
  await expect.poll(() => page.evaluate('cart.visits')).toBe(before + names.length);
}

async function expectCart(page: Page, names: string[], lines: string[], count: number) {
  for (const name of names) {
    await expect(page.locator(`#${name} li`)).toHaveText(lines);
    await expect(page.locator(`#${name} output`)).toHaveText(String(count));
  }
}

test('each framework sees what the others change', async ({ page }) => {
  await hydrate(page, FRAMEWORKS);
  await expect(page.locator('p')).toHaveText(Array(3).fill('kr,5,green,</script>'));
  for (const name of ['vue3', 'react', 'vue2', 'vue3']) await page.click(`#${name} button`);
  await expectCart(page, FRAMEWORKS, ['tea:1', 'vue3:2', 'react:1', 'vue2:1'], 5);
  for (const name of FRAMEWORKS) await page.locator(`#${name} li`).first().click();
  await expectCart(page, FRAMEWORKS, ['vue2:1'], 1);
});

test('only the readers of a change render', async ({ page }) => {
  await hydrate(page, FRAMEWORKS);
  for (const name of FRAMEWORKS) await page.click(`#${name} button`);
  await expectCart(page, FRAMEWORKS, ['tea:1', 'react:1', 'vue3:1', 'vue2:1'], 4);
  await page.evaluate("renders = {}; cart.add('tea'); cart.add('tea')");
  await expectCart(page, FRAMEWORKS, ['tea:3', 'react:1', 'vue3:1', 'vue2:1'], 6);
  expect(await page.evaluate('renders')).toEqual({
    // StrictMode renders twice.
    'react count': 2,
    'vue3 count': 1,
    'vue3 watcher': 1,
    'vue2 count': 1,
    'vue2 watcher': 1,
  });
});

test('unchanged state is hydrated in one render', async ({ page }) => {
  await hydrate(page, ['vue3', 'vue2', 'react']);
  expect(await page.evaluate('renders')).toMatchObject({
    'react count': 2,
    'vue3 count': 1,
    'vue2 count': 1,
  });
});

for (const name of FRAMEWORKS) {
  test(`${name} hydrates late, in place, and catches up`, async ({ page }) => {
    await page.evaluate(`
      cart.add('tea'); cart.add('jam'); cart.visits = 10;
      cart.notes.set('tea', 'black'); cart.tags.clear(); cart.opened = new Date(6)`);
    const line = await page.locator(`#${name} li`).elementHandle();
    await hydrate(page, [name]);
    await expectCart(page, [name], ['tea:2', 'jam:1'], 3);
    await expect(page.locator(`#${name} p`)).toHaveText('kr,6,black');
    expect(await line.evaluate((element) => element.isConnected)).toBe(true);
    await page.click(`#${name} li`);
    await expectCart(page, [name], ['jam:1'], 1);
  });
}

test('unmounted apps no longer follow the state', async ({ page }) => {
  await hydrate(page, FRAMEWORKS);
  await page.evaluate(`
    for (const root of Object.values(roots)) root.unmount();
    cart.count;
    window.sums = 0;
    const { reduce } = Array.prototype;
    Array.prototype.reduce = function (...args) { sums++; return reduce.apply(this, args); };
    cart.add('tea');
    Array.prototype.reduce = reduce; 0`);
  expect(await page.evaluate('sums')).toBe(0);
});

test('a controlled input keeps its caret', async ({ page }) => {
  await hydrate(page, ['react']);
  await page.fill('input', 'ad');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('bc');
  expect(await page.evaluate('cart.draft')).toBe('abcd');
});

test('a change during a concurrent render does not tear', async ({ page }) => {
  const { changedAfter, text } = await page.evaluate('renderInterrupted()');
  expect(changedAfter).toBeLessThan(10);
  expect(text).toBe('2'.repeat(10));
});
