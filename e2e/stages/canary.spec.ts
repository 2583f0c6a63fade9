import { expect } from '@playwright/test';
import { steadyLoad } from '../deploy/site.ts';
import { get, poll, statusOf, test } from './site.ts';

const GOOGLE = { 'user-agent': 'Mozilla/5.0 (compatible; Googlebot/2.1)' };
/** Visitors who have been here before, spread evenly over the lots. */
const RETURNING = Array.from({ length: 100 }, (_, at) => `esmx-lot=${at * 100}`);

async function onStage(hub, words = 'new,old') {
  const pages = await Promise.all(RETURNING.map((cookie) => get(hub, '/', { cookie })));
  expect(pages.filter((page) => page.cookie || page.badge)).toEqual([]);
  return RETURNING.filter((_, at) => pages[at].words === words);
}

test('a share of the visitors gets a stage, on every hub, and keeps it as it grows', async ({
  site,
}) => {
  await site.publishAll();
  await site.deploy('shop', 'new', {}, '--stage', 'next');
  await site.deploy('blog', 'new', {}, '--stage', 'other');
  const hubs = await Promise.all([site.follow('--workers', '2'), site.follow('--single-process')]);
  const share = async (name, percent) => {
    await site.stage(name, '--share', percent);
    for (const hub of hubs) await hub.waitFor(`Stage ${name} is open to ${percent}%`);
  };
  expect((await get(hubs[0])).cookie).toBeUndefined();

  await share('next', '10');
  const tenth = await onStage(hubs[0]);
  expect(tenth).toHaveLength(10);
  expect(await onStage(hubs[1])).toEqual(tenth);
  await share('other', '25');
  const others = await onStage(hubs[1], 'old,new');
  expect(others).toHaveLength(25);
  await share('next', '50');
  const half = await onStage(hubs[0]);
  expect([half.length, half]).toEqual([50, expect.arrayContaining(tenth)]);
  expect(await onStage(hubs[0], 'old,new')).toEqual(others);

  // A new visitor's first page is already of the side that the cookie then keeps.
  const seen = new Set();
  for (let count = 0; count < 80; count++) {
    const first = await get(hubs[0]);
    expect(first.headers).toMatchObject({ 'cache-control': 'private, no-cache', vary: 'Cookie' });
    expect((await get(hubs[1], '/', { cookie: first.cookie })).words).toBe(first.words);
    seen.add(first.words);
  }
  expect(seen.size).toBe(3);
  expect((await get(hubs[0], '/', { cookie: 'esmx-lot=x' })).cookie).toMatch(/^esmx-lot=\d+$/);
  for (const sent of [GOOGLE, { ...GOOGLE, cookie: tenth[0] }, { method: 'POST' }]) {
    expect(await get(hubs[0], '/', sent)).toMatchObject({ words: 'old,old', cookie: undefined });
  }

  // Neither a restart nor the promotion shows them the old release again.
  await hubs[1].stop();
  hubs[1] = await site.follow();
  expect(await onStage(hubs[1])).toEqual(half);
  await site.stage('other', '--drop');
  const loads = hubs.map((hub) =>
    steadyLoad(async () =>
      expect((await get(hub, '/', { cookie: tenth[0] })).words).toBe('new,old'),
    ),
  );
  await site.stage('next', '--promote');
  for (const [at, hub] of hubs.entries()) {
    await hub.waitFor('Stage next has ended');
    await loads[at].more(10);
    expect(await loads[at].stop()).toEqual([]);
    await poll(hub, '/', 'words', GOOGLE).toBe('new,old');
    expect((await statusOf(hub)).stages).toBeUndefined();
    const { headers } = await get(hub);
    expect([headers['set-cookie'], headers.vary]).toEqual([undefined, undefined]);
    expect(headers['cache-control']).toBe('public, max-age=60');
  }
});
