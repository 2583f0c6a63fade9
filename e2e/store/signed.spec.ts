// Signed pointers with running hubs, today's and 0.1.0's. packages/core/test has the single rules.
import { expect } from '@playwright/test';
import { test as base, shows, wordsOf } from '../deploy/site.ts';
import { KEY, old, TRUST } from './old-command.ts';

const POINTER = 'store/private/shop/pointer.json';

const test = base.extend({
  site: async ({ site }, use) => {
    await site.run('', ['keygen', 'key']);
    await use(site);
  },
  old,
});

test('a hub goes back only by a signed rollback, across its restarts too', async ({ site }) => {
  const one = await site.deploy('shop', 'one', {}, ...KEY);
  const earlier = site.read(POINTER);
  await site.deploy('shop', 'two', {}, ...KEY);
  const latest = JSON.parse(site.read(POINTER));
  let hub = await site.follow(...TRUST);

  for (const [pointer, words] of [
    [earlier, /DOWNGRADE_REFUSED.*older than one that this hub has seen/],
    [{ ...latest, current: one.release, signed: undefined }, /BAD_SIGNATURE.*is not signed/],
  ]) {
    site.write({ [POINTER]: pointer });
    await hub.waitFor(words);
    expect(await wordsOf(hub)).toBe('two,local');
    await hub.stop();
    hub = await site.follow(...TRUST);
    expect(await wordsOf(hub)).toBe('two,local');
    await hub.waitFor(words);
  }

  site.write({ [POINTER]: latest });
  expect(await site.run('shop', ['rollback', site.store])).toMatchObject({
    code: 1,
    output: expect.stringMatching(/BAD_SIGNATURE.*--key/s),
  });
  await site.run('shop', ['rollback', site.store], { ESMX_SIGNING_KEY: site.read('key') });
  await shows(hub, 'one,local');
  await hub.stop();
  expect(await wordsOf(await site.follow(...TRUST))).toBe('one,local');
});

test('a store that 0.1.0 writes is followed, and guarded from its first signed move', async ({
  site,
  old,
}) => {
  await old.deploy('one');
  await old.deploy('two');
  const hub = await site.follow(...TRUST);
  expect(await wordsOf(hub)).toBe('two,local');
  await old.esmx('rollback', site.store);
  await shows(hub, 'one,local');
  expect(hub.output).toContain('No trusted key has signed which release of shop is current');

  await site.deploy('shop', 'three', {}, ...KEY);
  await shows(hub, 'three,local');
  await old.esmx('rollback', site.store);
  await hub.waitFor(/BAD_SIGNATURE.*0\.1\.0 of the command signs no moves/s);
  expect(await wordsOf(hub)).toBe('three,local');

  // 0.1.0 has dropped the signatures, and their sequence with them.
  const { current } = (await site.esmx('shop', 'releases')).shop;
  await site.esmx('shop', 'rollback', current, ...KEY);
  await shows(hub, 'one,local');
});

test("a hub of 0.1.0 follows today's command, in a folder and over HTTP", async ({ site, old }) => {
  await site.deploy('shop', 'one', {}, ...KEY);
  const hubs = [await old.follow(site.store), await old.follow((await site.serveStore()).url)];
  const allShow = (words) => Promise.all(hubs.map((hub) => shows(hub, words)));
  await allShow('one,local');
  await site.deploy('shop', 'two', {}, ...KEY);
  await site.deploy('blog', 'two', {}, ...KEY);
  await allShow('two,two');
  await site.esmx('shop', 'rollback', ...KEY);
  await allShow('one,two');
  await old.deploy('three');
  await allShow('three,two');
  for (const hub of hubs) expect(hub.output).not.toMatch(/Refused|BAD_|NEWER_STORE/);
});
