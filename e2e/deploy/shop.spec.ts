import fs from 'node:fs';
import { expect, test } from '@playwright/test';
import { copyExample } from '../support/example.ts';
import { freePort } from '../support/project.ts';
import { request } from '../support/request.ts';
import { startNginx } from './nginx.ts';
import { steadyLoad, workersOf } from './site.ts';

test.describe.configure({ mode: 'serial' });

const ORDER = [
  'npm-base',
  'npm-react',
  'npm-vue3',
  'npm-vue2',
  'npm-lodash',
  'react',
  'vue3',
  'vue2',
  'hub',
];
const HEADINGS = { first: 'Plant catalogue', second: 'Winter catalogue' };

let shop;
/** By build of ssr-vue3, the URL of its routes. */
const scripts = {};

/** Sets a build of ssr-vue3 aside, to be published when a test wants it. */
function keepBuild(name) {
  fs.cpSync(shop.path('ssr-vue3/dist'), shop.path(name, 'dist'), { recursive: true });
  const { exports, chunks } = JSON.parse(shop.read(`${name}/dist/client/manifest.json`));
  scripts[name] = `/ssr-vue3/${chunks[exports.routes.chunk].js[0]}`;
}

async function esmx(folder, ...args) {
  const { code, output } = await shop.run(folder, args);
  expect(code, output).toBe(0);
}

const publish = (build, ...flags) => esmx(build, 'publish', '../store', ...flags);
const follow = (env, ...flags) =>
  shop.serve('ssr-hub', ['start', '--store', '../store', '--poll', '100', ...flags], env);
const live = (url, build) =>
  expect.poll(async () => (await request(url, '/vue')).text).toContain(HEADINGS[build]);

/** Opens a page, and waits until its remote answers clicks. */
async function open(page, url) {
  await page.goto(url);
  await clicks(page);
}

async function clicks(page) {
  const counter = page.getByTestId('counter');
  await expect(async () => {
    await counter.click();
    await expect(counter).not.toHaveText('0', { timeout: 200 });
  }).toPass({ intervals: [50] });
}

function countLoads(page) {
  const loads = [];
  page.on('request', (each) => each.isNavigationRequest() && loads.push(each.url()));
  return loads;
}

test.beforeAll(async () => {
  shop = copyExample();
  // Declarations play no part here, and take as long as the rest.
  for (const name of ORDER) {
    shop.edit(
      `ssr-${name}/src/entry.node.ts`,
      'export default {',
      'export default { types: false,',
    );
  }
  await shop.build('ssr-hub');
  for (const name of ORDER) await publish(`ssr-${name}`);
  fs.renameSync(shop.path('store'), shop.path('first-store'));
  keepBuild('first');

  // The second build can be told to fail: by a variable on the server, by a global in a browser.
  const fail = (when) =>
    `\nif ((globalThis.process?.env ?? globalThis).FAULT === '${when}') throw new Error('${when} fails');\n`;
  shop.edit('ssr-vue3/src/CatalogueLayout.vue', HEADINGS.first, HEADINGS.second);
  shop.edit('ssr-vue3/src/CatalogueLayout.vue', '</script>', `${fail('render')}</script>`);
  shop.edit('ssr-vue3/src/routes.ts', 'export default', `${fail('import')}export default`);
  shop.edit('ssr-vue3/src/entry.node.ts', 'types: false,', "types: false, checkPaths: ['/vue'],");
  shop.edit('ssr-vue3/src/PlantPage.vue', 'All plants', 'Every plant');
  await shop.build('ssr-vue3');
  keepBuild('second');

  shop.edit('ssr-vue3/src/routes.ts', 'export default', "JSON.parse('{');\nexport default");
  await shop.build('ssr-vue3');
  keepBuild('broken');
});

test.beforeEach(() => {
  for (const folder of ['store', 'ssr-hub/node_modules/.cache/esmx/stores']) {
    fs.rmSync(shop.path(folder), { recursive: true, force: true });
  }
  fs.cpSync(shop.path('first-store'), shop.path('store'), { recursive: true });
});

test.afterAll(() => shop?.remove());

test('a tab from before a deploy enters a lazy route on its old files, or reloads once', async ({
  browser,
}) => {
  const hub = await follow();
  const [kept, pruned] = [await browser.newPage(), await browser.newPage()];
  for (const page of [kept, pruned]) await open(page, `${hub.url}/vue`);
  const enter = async (page, words) => {
    const loads = countLoads(page);
    await page.locator('a[href="/vue/plants/fern"]').first().click();
    await expect(page.getByRole('link', { name: words })).toBeVisible();
    await page.close();
    return loads.length;
  };

  await publish('second');
  await live(hub.url, 'second');
  expect(await enter(kept, 'All plants')).toBe(0);

  await publish('broken');
  await publish('second', '--keep', '2');
  await hub.stop();
  const next = await follow({ PORT: new URL(hub.url).port });
  expect(await enter(pruned, 'Every plant')).toBe(1);
  await next.stop();
});

test('a remote that fails, on either side, shows the error view in its outlet alone', async ({
  browser,
}) => {
  // As its only release, a hub has to start with it even if it throws on import.
  fs.rmSync(shop.path('store/private/ssr-vue3'), { recursive: true });
  await publish('second');
  const [healthy, ...faulty] = await Promise.all(
    ['', 'import', 'render'].map((FAULT) => follow({ FAULT })),
  );
  const expectContained = async (page) => {
    await expect(page.getByRole('alert')).toContainText('out of order');
    await page.getByRole('navigation').getByRole('link', { name: 'Orders' }).click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Your orders');
  };

  for (const hub of faulty) {
    const page = await browser.newPage({ javaScriptEnabled: false });
    expect((await page.goto(`${hub.url}/vue`)).status()).toBe(500);
    await expectContained(page);
    await page.close();
  }
  for (const fault of ['import', 'render', 'unreachable']) {
    const page = await browser.newPage();
    await page.addInitScript(`globalThis.FAULT = '${fault}'`);
    if (fault === 'unreachable') await page.route('**/ssr-vue3/**', (route) => route.abort());
    await open(page, `${healthy.url}/react`);
    const loads = countLoads(page);
    await page.getByRole('navigation').getByRole('link', { name: 'Catalogue' }).click();
    await expectContained(page);
    await clicks(page);
    expect(loads).toHaveLength(fault === 'unreachable' ? 1 : 0);
    await page.close();
  }
  await Promise.all([healthy, ...faulty].map((hub) => hub.stop()));
});

test('a build carries its checkPaths, and a page that throws keeps it from visitors', async () => {
  const [healthy, faulty] = await Promise.all(['', 'render'].map((FAULT) => follow({ FAULT })));
  await publish('second', '--wait', healthy.url);
  expect((await request(healthy.url, '/vue')).text).toContain(HEADINGS.second);
  const { code, output } = await shop.run('second', ['publish', '../store', '--wait', faulty.url]);
  expect([code, output]).toEqual([1, expect.stringMatching(/Rendering "\/vue".*render fails/)]);
  expect((await request(faulty.url, '/vue')).text).toContain(HEADINGS.first);
  await Promise.all([healthy.stop(), faulty.stop()]);
});

test('behind nginx, under load: a deploy, a broken build, a rollback and a killed worker', async ({
  page,
}) => {
  const ports = {};
  for (const port of [8080, 8081, 3001, 3002]) ports[port] = await freePort();
  const [site, store] = [8080, 8081].map((port) => `http://127.0.0.1:${ports[port]}`);
  const nginx = await startNginx(shop.root, ports);
  let load;
  try {
    const hubs = await Promise.all(
      [3001, 3002].map((port) => follow({ PORT: ports[port] }, '--store', store, '--workers', '2')),
    );
    for (const hub of hubs) await hub.waitFor('Workers: ');
    /** Waits until both hubs have logged a line. */
    const allLog = async (pattern) => {
      const count = (hub) => hub.output.match(new RegExp(pattern, 'g'))?.length;
      await expect.poll(() => hubs.map(count), { intervals: [50] }).toEqual([1, 1]);
      for (const hub of hubs) hub.output = '';
    };
    await allLog('Live: ssr-vue3');

    const seen = new Set();
    load = steadyLoad(
      async () => {
        const { status, text } = await request(site, '/vue');
        expect(status).toBe(200);
        const builds = Object.keys(scripts).filter((build) => text.includes(scripts[build]));
        const headings = Object.keys(HEADINGS).filter((build) => text.includes(HEADINGS[build]));
        expect([builds.length, builds]).toEqual([1, headings]);
        seen.add(builds[0]);
        // From nginx, and from either hub, whichever release that is on.
        for (const { url } of [{ url: site }, ...hubs.slice(1)]) {
          expect((await request(url, scripts[builds[0]])).status).toBe(200);
        }
      },
      { pause: 30 },
    );

    /** Gives the paths that the browser asked nginx for. */
    const browse = async (build) => {
      const before = shop.read('access.log').length;
      await open(page, `${site}/vue`);
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(HEADINGS[build]);
      await load.more(10);
      const log = shop.read('access.log').slice(before);
      return [...log.matchAll(/"GET (\S+) .*Chrome/g)].map(([, path]) => path);
    };
    const ofProviders = (paths) => paths.filter((path) => path.startsWith('/ssr-npm-'));
    expect(ofProviders(await browse('first')).length).toBeGreaterThan(3);

    await publish('second');
    await allLog('Live: ssr-vue3');
    const afterDeploy = await browse('second');
    expect(afterDeploy).toContain(scripts.second);
    expect(ofProviders(afterDeploy)).toEqual([]);

    await publish('broken');
    await allLog('TRIAL_FAILED');
    expect(ofProviders(await browse('second'))).toEqual([]);
    await esmx('ssr-vue3', 'rollback', '../store');
    await allLog('up to date again');
    await esmx('ssr-vue3', 'rollback', '../store');
    await allLog('Live: ssr-vue3');
    expect(ofProviders(await browse('first'))).toEqual([]);
    expect(await load.stop()).toEqual([]);
    expect([...seen]).toEqual(['first', 'second']);

    // A page that makes no call to its hub's API, so that only requests inside the worker are hit.
    load = steadyLoad(async () => expect((await request(site, '/vue2')).status).toBe(200));
    await load.more(20);
    const [victim] = workersOf(hubs[0]);
    hubs[0].output = '';
    process.kill(victim, 'SIGKILL');
    await hubs[0].waitFor(/ended \(SIGKILL\).*The shop is open/s);
    await load.more(20);
    // nginx sends those to the other hub.
    expect(await load.stop()).toEqual([]);

    const [serverFile] = fs.readdirSync(shop.path('store/private/ssr-vue3/files'));
    for (const path of [
      `/private/ssr-vue3/files/${serverFile}`,
      '/ssr-vue3/manifest.json',
      '/__esmx/live',
    ]) {
      expect((await request(site, path)).status, path).toBe(404);
    }
    await Promise.all(hubs.map((hub) => hub.stop()));
    const { headers } = await request(site, scripts.second, { 'accept-encoding': 'gzip' });
    expect(headers).toMatchObject({
      'content-encoding': 'gzip',
      'access-control-allow-origin': '*',
    });
  } finally {
    await load?.stop();
    await nginx.stop();
  }
});

test('dev and build take the modules that are not local from the store', async ({ page }) => {
  // The local build of ssr-vue3 is the broken one.
  const focused = await shop.serve('ssr-react', [
    'dev',
    '--hub',
    '../ssr-hub',
    '--store',
    '../store',
  ]);
  await live(focused.url, 'first');
  await focused.stop();

  for (const name of ORDER.slice(0, -1)) {
    fs.rmSync(shop.path(`node_modules/ssr-${name}`));
    fs.rmSync(shop.path(`ssr-${name}`), { recursive: true });
  }
  const dev = await shop.serve('ssr-hub', ['dev', '--store', '../store', '--poll', '100']);
  await open(page, `${dev.url}/vue`);
  await publish('second');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(HEADINGS.second);
  await page.close();
  await dev.stop();

  fs.renameSync(shop.path('store'), shop.path('away'));
  const offline = await shop.serve('ssr-hub', ['dev', '--store', '../store']);
  await live(offline.url, 'second');
  await offline.stop();
  fs.renameSync(shop.path('away'), shop.path('store'));

  const options = 'ssr-hub/src/entry.node.ts';
  shop.write({ [options]: shop.read(options).replace(/'\.\.\/ssr-[\w-]+\/dist'/g, "'../store'") });
  await shop.build('ssr-hub');
  await live((await shop.serve('ssr-hub')).url, 'second');
});
