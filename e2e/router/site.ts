import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { bundleSite, scratch } from './bundle.ts';

export { expect };
export const FRAMEWORKS = ['react19', 'react18', 'vue3', 'vue2'];

async function serve(mode) {
  // Under node_modules, so that Playwright does not transpile the bundle.
  mkdirSync(join(scratch, 'node_modules'), { recursive: true });
  const folder = mkdtempSync(join(scratch, 'node_modules', mode));
  await bundleSite(mode, folder);
  const { handle, control } = createRequire(import.meta.url)(join(folder, 'server/main.cjs'));
  const server = createServer((req, res) => {
    if (req.url.startsWith('/assets/')) {
      res.setHeader('Content-Type', 'text/javascript; charset=utf-8');
      res.end(readFileSync(join(folder, 'client', basename(req.url))));
    } else handle(req, res).catch((error) => res.writeHead(error.status ?? 500).end());
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const stop = () => {
    server.closeAllConnections();
    server.close();
    rmSync(folder, { recursive: true });
  };
  return { origin: `http://127.0.0.1:${server.address().port}`, control, stop };
}

/** The fixture site, built once per worker. Any warning or error in the page fails the test. */
export const test = base.extend({
  mode: ['development', { option: true }],
  sites: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from here
    async ({}, use) => {
      const sites = {};
      await use(sites);
      for (const site of Object.values(sites)) site.stop();
    },
    { scope: 'worker' },
  ],
  /** The server's side of `site/control.js`. */
  server: async ({ sites, mode }, use) => {
    sites[mode] ??= await serve(mode);
    const { control } = sites[mode];
    await use(control);
    for (const name of [...control.gates.keys()]) control.open(name);
    Object.assign(control, {
      broken: new Set(),
      loads: [],
      aborted: [],
      errors: [],
      renderOptions: {},
    });
  },
  baseURL: ({ sites, mode, server: _built }, use) => use(sites[mode].origin),
  /** Patterns of the console messages that a test expects. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  expected: ({}, use) => use([/status of (404|500)/]),
  page: async ({ page, expected }, use) => {
    const noise = [];
    page.on(
      'console',
      (message) => /warn|error/.test(message.type()) && noise.push(message.text()),
    );
    page.on('pageerror', (error) => noise.push(`${error}`));
    await use(page);
    expect(noise.filter((text) => !expected.some((pattern) => pattern.test(text)))).toEqual([]);
  },
});

export const started = (page) => page.waitForFunction(() => self.started);

export async function open(page, url) {
  const response = await page.goto(url);
  await started(page);
  return response;
}

export const push = (page, to) =>
  page.evaluate((to) => router.push(to).then((route) => route.fullPath), to);

/** Clicks until the counter counts, which shows that its app has hydrated. */
export const expectAlive = (page, id) =>
  expect(async () => {
    const counter = page.getByTestId(id);
    const before = await counter.textContent();
    await counter.click();
    await expect(counter).not.toHaveText(before, { timeout: 500 });
  }).toPass();

export async function expectServerNodesKept(page) {
  const lost = await page.evaluate(() =>
    serverNodes.length
      ? serverNodes.filter((node) => !node.isConnected).map((node) => node.outerHTML)
      : ['no server HTML'],
  );
  expect(lost).toEqual([]);
}
