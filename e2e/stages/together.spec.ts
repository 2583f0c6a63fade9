// The remotes here would link in any mix, so only the joint move keeps them together.
import fs from 'node:fs';
import { expect } from '@playwright/test';
import { onVisit } from '../deploy/site.ts';
import { KEY, old, TRUST } from '../store/old-command.ts';
import { test as base, get, needing, offering, poll, statusOf } from './site.ts';

const test = base.extend({ old });
const pointerOf = (name) => `store/private/${name}/pointer.json`;
const STAGES = 'store/private/@stages.json';

async function stageBoth(site, more, ...flags) {
  await site.deploy('shop', 'new', {}, '--stage', 'next', ...flags);
  return site.deploy('blog', 'new', more, '--stage', 'next', ...flags);
}

test('a hub that has seen one pointer of a promotion or its rollback takes all of it', async ({
  site,
}) => {
  await site.publishAll(...KEY);
  await stageBoth(site, {}, ...KEY);
  // This hub's copy of the store gets only the pointers that the test passes on.
  const mirror = (...names) => {
    for (const name of names) {
      fs.copyFileSync(site.path(pointerOf(name)), site.path('next'));
      fs.renameSync(site.path('next'), site.path(pointerOf(name).replace('store', 'mirror')));
    }
  };
  fs.cpSync(site.store, site.path('mirror'), { recursive: true });
  const follow = () => site.follow('--store', site.path('mirror'), '--single-process', ...TRUST);
  const hub = await follow();
  const changesFrom = async (words) => {
    let now = words;
    while (now === words) now = (await get(hub)).words;
    return now;
  };

  await site.stage('next', '--promote', ...KEY);
  mirror('blog');
  expect(await changesFrom('old,old')).toBe('new,new');
  expect((await get(await follow())).words).toBe('new,new');
  mirror('shop');
  await site.esmx('blog', 'rollback', ...KEY);
  mirror('shop');
  expect(await changesFrom('new,new')).toBe('old,old');
  expect((await statusOf(hub)).problems).toEqual([]);
});

test('a promotion with a broken release goes live on no hub in part, not even a new one', async ({
  site,
}) => {
  await site.publishAll();
  const hub = await site.follow();
  await stageBoth(site, { code: "throw new Error('boom')" });
  const args = ['stage', site.store, 'next', '--promote', '--wait', hub.url];
  expect(await site.run('', args)).toEqual({
    code: 1,
    output: expect.stringMatching(/NOT_LIVE.*boom/s),
  });
  await hub.waitFor(/Refused shop \w+\. Loading "blog/);
  expect((await get(hub)).words).toBe('old,old');
  await hub.stop();

  site.hub("store: { cache: 'empty' }");
  const fresh = await site.follow();
  expect((await get(fresh)).words).toBe('old,old');
  expect(fresh.output.match(/Live: shop/g)).toHaveLength(1);
  await site.deploy('blog', 'mended');
  await poll(fresh).toBe('new,mended');
});

test('a promoted release that costs workers is left with the others of its promotion', async ({
  site,
}) => {
  await site.publishAll();
  const hub = await site.follow();
  await stageBoth(site, onVisit("if (url === '/end') process.exit(7)"));
  await site.stage('next', '--promote');
  await hub.waitFor('Stage next has ended');
  await poll(hub).toBe('new,new');
  await expect(async () => {
    expect((await get(hub, '/end')).words).toBe('old,old');
  }).toPass({ intervals: [50] });
  await hub.waitFor('A LIVE RELEASE WAS SET ASIDE');
  await site.deploy('blog', 'mended');
  await poll(hub).toBe('new,mended');
  expect(hub.output.match(/Live: shop/g)).toHaveLength(4);
});

test('a hub with keys opens no stage, and gives no share, that a key has not signed', async ({
  site,
}) => {
  await site.publishAll(...KEY);
  await site.run('', ['keygen', 'other']);
  let hub = await site.follow(...TRUST);
  const visitor = { cookie: 'esmx-lot=1' };
  site.remote('shop', 'new');
  const unsigned = await site.run('shop', ['publish', site.store, '--stage', 'next']);
  expect(unsigned).toEqual({ code: 1, output: expect.stringContaining('BAD_SIGNATURE') });

  // Signing one stage vouches for no other, and signing a stage for none of its releases.
  const foreign = await site.deploy(
    'blog',
    'foreign',
    {},
    '--stage',
    'foreign',
    '--key',
    '../other',
  );
  const { preview } = await site.deploy('shop', 'new', {}, '--stage', 'next', ...KEY);
  await poll(hub, `/${preview}`).toBe('new,old');
  await poll(hub, `/${foreign.preview}`, 'badge').toMatch(/BAD_SIGNATURE The stage is not signed/);
  await site.stage('foreign', '--share', '0', ...KEY);
  await poll(hub, `/${foreign.preview}`, 'badge').toMatch(/BAD_SIGNATURE blog: Release/);

  const list = JSON.parse(site.read(STAGES));
  const stages = list.stages.map((stage) => ({ ...stage, lots: [[0, 10_000]] })).reverse();
  site.write({ [STAGES]: { ...list, stages, sequence: list.sequence + 1 } });
  await hub.waitFor(/BAD_SIGNATURE.*The last change to the stages/);
  expect((await get(hub, '/', visitor)).words).toBe('old,old');
  expect((await get(hub, `/${preview}`)).words).toBe('new,old');

  site.write({ [STAGES]: list });
  await site.stage('next', '--share', '100', ...KEY);
  await poll(hub, '/', 'words', visitor).toBe('new,old');
  const shared = site.read(STAGES);
  expect((await site.run('', ['stage', site.store, 'next', '--drop'])).output).toMatch('--key');
  await site.stage('next', '--drop', ...KEY);
  await hub.waitFor('Stage next has ended');
  await hub.stop();
  site.write({ [STAGES]: shared });
  hub = await site.follow(...TRUST);
  await hub.waitFor(/DOWNGRADE_REFUSED.*list of stages/);
  expect((await get(hub, '/', visitor)).words).toBe('old,old');
});

test('a rollback takes a hub back to its local build, where the promotion was a first release', async ({
  site,
  old,
}) => {
  await site.deploy('blog', 'old', {}, ...KEY);
  const hub = await site.follow(...TRUST);
  await stageBoth(site, {}, ...KEY);
  await site.stage('next', '--promote', ...KEY);
  await poll(hub).toBe('new,new');
  const promoted = JSON.parse(site.read(pointerOf('shop')));
  site.write({ [pointerOf('shop')]: { ...promoted, withdrawn: true } });
  await hub.waitFor('BAD_SIGNATURE');
  site.write({ [pointerOf('shop')]: promoted });

  site.remote('shop', 'local');
  expect(await site.esmx('shop', 'rollback', ...KEY)).toMatchObject({ release: null });
  await hub.waitFor(/Stage next has ended.*Live: shop 1.0.0, local build/s);
  expect((await get(hub)).words).toBe('local,old');
  expect((await site.esmx('', 'releases')).shop.current).toBe(null);
  await old.deploy('later');
  expect((await get(await old.follow(site.store))).words).toBe('later,old');
});

test('the hub and the command of 0.1.0 go on working with a store that has stages', async ({
  site,
  old,
}) => {
  site.libs(offering('one'));
  await site.esmx('libs', 'publish', ...KEY);
  await site.deploy('blog', 'old', {}, ...KEY);
  await site.deploy('shop', 'old', needing('one'), ...KEY);
  const [oldHub, hub] = await Promise.all([old.follow(site.store), site.follow()]);
  site.libs(offering('two'));
  await site.esmx('libs', 'publish', '--stage', 'next', ...KEY);
  const staged = await site.deploy('shop', 'new', needing('two'), '--stage', 'next', ...KEY);
  await site.stage('next', '--share', '100', ...KEY);
  await poll(hub).toBe('new,old');

  // It shows no stage, but has the files that the other hub's pages ask for.
  expect((await get(oldHub, `/${staged.preview}`)).words).toBe('old,old');
  expect((await get(oldHub, staged.url)).status).toBe(200);
  await old.deploy('later');
  await poll(oldHub).toBe('later,old');
  expect(Object.keys(JSON.parse(await old.esmx('releases', site.store, '--json')))).toEqual([
    'blog',
    'libs',
    'shop',
  ]);
  expect((await site.stage('next')).problems).toEqual([]);

  await site.stage('next', '--promote', ...KEY);
  await poll(oldHub).toBe('new,old');
  await site.esmx('libs', 'rollback', ...KEY);
  for (const each of [oldHub, hub]) await poll(each).toBe('later,old');
  await old.esmx('rollback', site.store);
  for (const each of [oldHub, hub]) await poll(each).toBe('old,old');
});
