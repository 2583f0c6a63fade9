import fs from 'node:fs';
import { expect } from '@playwright/test';
import { contentPath, snapshot, writeBuild } from '../../packages/core/test/store-builds.ts';
import { ESMX, Process } from '../support/project.ts';
import { request } from '../support/request.ts';
import { shows, test, wordsOf } from './site.ts';

const THROWS = { code: "throw new Error('no good')" };

test('a hub swaps to a new release and back, while a request finishes on the old', async ({
  site,
}) => {
  const counted = { code: "console.log('blog is evaluated')" };
  const blog = await site.deploy('blog', 'one', counted);
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('local,one');
  expect(hub.output).toContain(`Live: blog 1.0.0, release ${blog.release}`);

  // A module that the store gains later is taken from it too.
  await site.deploy('shop', 'one');
  await shows(hub, 'one,one');
  expect(hub.output.match(/blog is evaluated/g)).toHaveLength(1);

  const held = fetch(`${hub.url}/?hold`).then((response) => response.text());
  await hub.waitFor('holding');
  const second = await site.deploy('blog', 'two');
  await shows(hub, 'one,two');
  await wordsOf(hub, '/?go');
  expect(await held).toMatch(/^one,one\n/);
  expect(await held).toContain(blog.url);

  await site.esmx('blog', 'rollback');
  await shows(hub, 'one,one');
  const { output } = await site.run('', ['releases', 'store']);
  expect(output).toMatch(
    new RegExp(`blog\\n +${second.release} .*0\\n +${blog.release} .*current`),
  );
});

test('a half-written, altered or incompatible release is refused with the reason', async ({
  site,
}) => {
  await site.deploy('shop', 'one');
  const hub = await site.follow('--poll', '0');
  const refuses = async (reason) => {
    hub.output = '';
    hub.child.kill('SIGHUP');
    await hub.waitFor(reason);
    expect(await wordsOf(hub)).toBe('one,local');
  };
  const { release } = await site.deploy('shop', 'two');
  const file = contentPath(site.store, 'shop', release, /^server\/page/);
  const whole = fs.readFileSync(file, 'utf8');
  fs.rmSync(file);
  await refuses(/BAD_RELEASE\] shop: .*server\/page.* is missing/);
  fs.writeFileSync(file, whole.slice(0, 20));
  await refuses('does not match its hash');
  fs.writeFileSync(file, whole.replace('two', 'owt'));
  await refuses('does not match its hash');

  const pointer = site.read('store/private/shop/pointer.json');
  site.write({ 'store/private/shop/pointer.json': pointer.slice(0, 40) });
  await refuses('is not whole JSON');
  site.write({ 'store/private/shop/pointer.json': pointer.replace('"format": 1', '"format": 9') });
  await refuses('NEWER_STORE');
  site.write({ 'store/private/shop/pointer.json': pointer });

  await site.deploy('shop', 'three', { exports: { page: 'export const term = 1;' } });
  await refuses(/MISSING_NAME\] hub: Refused shop \w+\. .*does not export "word"/);
  await site.deploy('shop', 'four', THROWS);
  await refuses(/TRIAL_FAILED\] shop: .*no good/);

  await site.deploy('shop', 'two');
  hub.child.kill('SIGHUP');
  await shows(hub, 'two,local');
});

test('a broken release holds up neither other teams nor a hub that starts', async ({ site }) => {
  site.hub('statusEndpoint: true');
  const good = await site.deploy('shop', 'one');
  await site.deploy('blog', 'one');
  const hub = await site.follow();
  await site.deploy('shop', 'two', THROWS);
  await hub.waitFor('TRIAL_FAILED');
  await site.deploy('blog', 'two');
  await shows(hub, 'one,two');
  await site.deploy('blog', 'three');
  await shows(hub, 'one,three');
  expect(hub.output.match(/TRIAL_FAILED/g), hub.output).toHaveLength(1);
  expect(await (await fetch(`${hub.url}/__esmx/status`)).json()).toMatchObject({
    modules: { shop: { release: good.release }, hub: { version: '1.0.0', release: null } },
    problems: [{ code: 'TRIAL_FAILED', module: 'shop' }],
  });
  await hub.stop();

  await site.deploy('blog', 'four');
  for (const hasCopy of [true, false]) {
    if (!hasCopy) fs.rmSync(site.path('hub/node_modules'), { recursive: true });
    const fresh = await site.follow('--poll', '0');
    expect(await wordsOf(fresh)).toBe('one,four');
    expect(fresh.output).toContain('TRIAL_FAILED');
    await fresh.stop();
  }
});

test('releases that only fit together go live together, beside a broken one', async ({ site }) => {
  await site.deploy('shop', 'one', { ranges: { shared: '^1' } });
  await site.deploy('blog', 'one');
  const hub = await site.follow('--poll', '0');
  writeBuild(site.path('next-libs'), 'libs', { provides: { shared: '2.0.0' } });
  await site.esmx('next-libs', 'publish', '--force');
  await site.deploy('shop', 'two', { ranges: { shared: '^2' } });
  await site.deploy('blog', 'two', THROWS);
  hub.child.kill('SIGHUP');
  await shows(hub, 'two,one');
  await hub.waitFor(/TRIAL_FAILED\] blog/);
});

test('a remote with no release that loads fails alone, until it is mended', async ({ site }) => {
  await site.deploy('shop', 'one', THROWS);
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('failed,local');
  await site.deploy('blog', 'one');
  await shows(hub, 'failed,one');
  await site.deploy('shop', 'two');
  await shows(hub, 'two,one');
});

test('a link to a URL is polled, and survives the store being down', async ({ site }) => {
  await site.esmx('libs', 'publish');
  await site.deploy('shop', 'one');
  await site.deploy('blog', 'one');
  for (const name of ['libs', 'shop', 'blog'])
    fs.utimesSync(site.path(`store/private/${name}/pointer.json`), 1, 1);
  for (const name of ['libs', 'shop', 'blog']) fs.rmSync(site.path(name), { recursive: true });
  const store = await site.serveStore();
  const options =
    "store: { pollInterval: 50, headers: { authorization: 'token' }, cache: '../copies' }";
  site.hub(options, { shop: store.url, blog: `${store.url}/` });

  store.isDown = true;
  expect(await site.run('hub', ['start'], { PORT: '0', HOST: '127.0.0.1' })).toMatchObject({
    code: 1,
    output: expect.stringContaining('STORE_UNREACHABLE'),
  });
  store.isDown = false;
  let hub = await site.serve('hub');
  await expect.poll(() => store.log).toContain('304 /private/shop/pointer.json token');

  store.isDown = true;
  await hub.waitFor('STORE_UNREACHABLE');
  expect(await wordsOf(hub)).toBe('one,one');
  await hub.stop();
  hub = await site.serve('hub');
  expect(await wordsOf(hub)).toBe('one,one');
  expect(fs.existsSync(site.path('copies'))).toBe(true);

  await site.deploy('shop', 'two');
  store.isDown = false;
  await shows(hub, 'two,one');
  expect(
    Object.keys((await site.run('shop', ['releases', store.url])).output.match(/^ +\w+/gm)),
  ).toHaveLength(2);
});

test('a link to a folder store outlives the folder, and a release cannot lead elsewhere', async ({
  site,
}) => {
  const elsewhere = await site.serveStore();
  await site.deploy('shop', 'one', { links: { libs: elsewhere.url } });
  await site.deploy('blog', 'one');
  site.hub('', { shop: '../store', blog: '../store' });
  expect((await site.run('hub', ['start'], { PORT: '0', HOST: '127.0.0.1' })).output).toMatch(
    /NOT_IN_STORE.*"libs"/,
  );
  expect(elsewhere.log).toEqual([]);

  await site.esmx('libs', 'publish');
  await (await site.serve('hub')).stop();
  fs.rmSync(site.store, { recursive: true });
  expect(await wordsOf(await site.serve('hub'))).toBe('one,one');
});

test('a hub with a public key takes only signed releases', async ({ site }) => {
  expect((await site.run('', ['keygen', 'keys/release'])).code).toBe(0);
  expect((await site.run('', ['keygen', 'keys/release'])).output).toContain('never overwritten');
  expect(fs.statSync(site.path('keys/release')).mode & 0o777).toBe(0o600);
  await site.deploy('shop', 'one', {}, '--key', '../keys/release');
  const hub = await site.follow('--public-key', '../keys/release.pub');

  const unsigned = await site.deploy('shop', 'two', {}, '--force');
  await hub.waitFor(/BAD_SIGNATURE.*is not signed/);
  expect(await wordsOf(hub)).toBe('one,local');
  expect((await fetch(hub.url + unsigned.url)).status).toBe(404);
  await site.run('shop', ['publish', site.store], { ESMX_SIGNING_KEY: site.read('keys/release') });
  await shows(hub, 'two,local');
});

test('files of other releases are served, at a bounded cost to the store', async ({ site }) => {
  const earlier = await site.deploy('shop', 'one', { extra: { 'types/a.d.ts': '' } });
  await site.deploy('shop', 'two');
  const store = await site.serveStore();
  const hub = await site.follow('--store', store.url, '--poll', '0');
  const later = await site.deploy('shop', 'three');
  expect(await (await fetch(hub.url + later.url)).text()).toContain("'three'");
  expect(
    (await request(hub.url, earlier.url, { 'accept-encoding': 'gzip' })).headers,
  ).toMatchObject({
    'content-encoding': 'gzip',
    'cache-control': expect.stringContaining('immutable'),
  });
  expect(await wordsOf(hub)).toBe('two,local');

  const { files } = JSON.parse(site.read(`store/private/shop/releases/${earlier.release}.json`));
  const hidden = Object.keys(files).flatMap((name) => [`../${name}`, name.replace(/^\w+\//, '')]);
  const unknown = Array.from({ length: 100 }, (_, at) => `${at}.js`);
  const paths = [...hidden, ...unknown]
    .map((name) => `/shop/${name}`)
    .filter((path) => path !== earlier.url);
  store.log.length = 0;
  const began = Date.now();
  const answers = await Promise.all(paths.map((path) => request(hub.url, path)));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([404]));
  expect(store.log.length).toBeLessThanOrEqual(2 + (Date.now() - began) / 250);
});

test('an import map script is served after a swap, and by a hub that is behind', async ({
  site,
}) => {
  await site.deploy('shop', 'one');
  const scriptOf = async (hub) => /src="([^"]+)"/.exec((await request(hub.url, '/?js')).text)[1];
  const ahead = await site.follow();
  site.hub("store: { cache: '../other' }");
  const behind = await site.follow('--poll', '0');
  const old = await scriptOf(ahead);
  const { url } = await site.deploy('shop', 'two');
  await shows(ahead, 'two,local');
  expect((await request(ahead.url, old)).status).toBe(200);
  expect((await request(behind.url, await scriptOf(ahead))).text).toContain(url);
  expect((await request(behind.url, '/hub/importmap.0123456789abcdef.js')).status).toBe(404);
});

test('a publisher that is killed midway leaves the store whole', async ({ site }) => {
  const { release } = await site.deploy('shop', 'one');
  const plain = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`${at}.txt`, `${at}`]));
  site.remote('shop', 'two', { plain });
  // From inside, so that it cannot finish while the test is waiting for its turn on a core.
  site.write({
    'shop/die.mjs': `import { watch } from 'node:fs';
      watch('../store/private/shop/files', () => process.kill(process.pid, 'SIGKILL')).unref();`,
  });
  const publisher = new Process(
    ['--import=./die.mjs', ESMX, 'publish', site.store],
    site.path('shop'),
  );
  await publisher.exited;
  expect(publisher.child.signalCode).toBe('SIGKILL');
  expect((await site.esmx('shop', 'releases')).shop.current).toBe(release);
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('one,local');

  // In place of the wait for its lock to lapse.
  const [claim] = fs.readdirSync(site.path('store/.locks'));
  fs.utimesSync(site.path('store/.locks', claim), 0, 0);
  await site.deploy('shop', 'three');
  await shows(hub, 'three,local');
  expect(Object.keys(snapshot(site.store)).filter((name) => /\.tmp$|\.locks/.test(name))).toEqual(
    [],
  );
});

test('mistakes in a command are put in words', async ({ site }) => {
  for (const [folder, args, words] of [
    ['shop', ['publish', ''], '<store> is empty'],
    ['shop', ['publish', '../store', '--keep', '1'], 'from 2 to 200'],
    ['shop', ['publish', '../store', '--key', 'absent'], 'BAD_KEY'],
    ['', ['publish', 'store'], 'NOT_BUILT'],
    ['shop', ['rollback', '../store'], 'it has no store.json'],
    ['hub', ['start', '--workers', '0'], 'from 1 to 256'],
    ['hub', ['start', '--store', '../absent', '--workers', '2'], 'STORE_UNREACHABLE'],
  ]) {
    const { code, output } = await site.run(folder, args, { PORT: '0', HOST: '127.0.0.1' });
    expect([code, output]).toEqual([1, expect.stringContaining(words)]);
    expect(output.match(/Fix:/g)).toHaveLength(1);
  }
});
