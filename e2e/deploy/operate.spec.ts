import { expect } from '@playwright/test';
import { request } from '../support/request.ts';
import { byWorker, isAlive, steadyLoad, test, visit, wordsOf } from './site.ts';

/** A server of the user's own, with a hook that reloads, which prints the timings. */
const OWN_SERVER = `async server(esmx) {
  const { subscribe } = await import('node:diagnostics_channel');
  subscribe('esmx:swap', (swap) => console.log('swap', JSON.stringify(swap)));
  subscribe('esmx:render', ({ rc, duration }) => rc.params.url === '/timed' && console.log('render', duration));
  (await import('node:http')).createServer((req, res) => {
    if (req.url !== '/reload') return esmx.middleware(req, res, () => esmx.handler(req, res));
    esmx.reload().then(() => res.end('done'), (error) => res.end(error.code));
  }).listen(process.env.PORT, '127.0.0.1');
}`;

test('esmx.reload() takes up a local build, and tells of timings and refusals', async ({
  site,
}) => {
  site.hub(OWN_SERVER);
  const hub = await site.serve('hub');
  expect((await visit(hub, '/timed')).headers['server-timing']).toBeUndefined();
  await hub.waitFor(/render \d/);
  expect((await visit(hub, '/__esmx/status')).status).toBe(404);

  site.remote('shop', 'rebuilt');
  expect(await wordsOf(hub, '/reload')).toBe('done');
  expect(await wordsOf(hub)).toBe('rebuilt,local');
  await hub.waitFor(/swap \{"duration":[\d.]+,"changed":\["shop"\],"releases":\{\}\}/);
  site.remote('shop', 'broken', { code: 'missing()' });
  expect(await wordsOf(hub, '/reload')).toBe('TRIAL_FAILED');
  expect(await wordsOf(hub)).toBe('rebuilt,local');
});

test('Server-Timing names the render and each loader', async ({ site }) => {
  site.hub('serverTiming: true');
  expect((await visit(await site.serve('hub'))).headers['server-timing']).toMatch(
    /^render;dur=[\d.]+, loader;desc="\/a%22b\/:id";dur=1\.3$/,
  );
});

test('workers all reload, are replaced when they die, and drain together', async ({ site }) => {
  site.hub(OWN_SERVER);
  await site.deploy('shop', 'one');
  const args = ['start', '--store', site.store, '--poll', '0', '--workers', '2'];
  const hub = await site.serve('hub', args, {
    NODE_OPTIONS: `--import=${new URL('held-drain.mjs', import.meta.url)}`,
    DRAINED: site.path('drained'),
    ESMX_DRAIN_DELAY: '7',
    ESMX_DRAIN_TIMEOUT: '600000',
  });
  await hub.waitFor(/Workers: \d+, \d+/);
  const allShow = (words) =>
    expect.poll(async () => Object.values(await byWorker(hub))).toEqual([words, words]);

  await site.deploy('shop', 'two');
  hub.child.kill('SIGHUP');
  await allShow('two,local');
  await site.deploy('shop', 'three');
  await visit(hub, '/reload');
  await allShow('three,local');

  const [victim] = Object.keys(await byWorker(hub));
  process.kill(Number(victim), 'SIGKILL');
  await hub.waitFor(`Worker ${victim} ended (SIGKILL)`);
  await allShow('three,local');
  const workers = Object.keys(await byWorker(hub));
  expect(workers).not.toContain(victim);

  expect((await visit(hub, '/__esmx/ready')).status).toBe(200);
  const stopped = hub.stop();
  const readiness = async () => (await visit(hub, '/__esmx/ready')).status;
  await expect.poll(readiness, { intervals: [10] }).toBe(503);
  const others = await Promise.all([visit(hub, '/__esmx/live'), visit(hub)]);
  expect(others.map(({ status }) => status)).toEqual([200, 200]);
  site.write({ drained: '' });
  expect(await stopped).toBe(0);
  expect(workers.filter(isAlive)).toEqual([]);
});

test('replaced code stops with its worker, under load, and no request is lost', async ({
  site,
}) => {
  const ticking = (word) => ({ code: `setInterval(() => console.log('tick ${word}'), 100)` });
  await site.deploy('shop', 'first', ticking('first'));
  const hubs = [await site.follow()];
  site.hub(OWN_SERVER);
  hubs.push(await site.follow('--workers', '2'));
  await hubs[1].waitFor('Workers: ');
  const check = (status) => expect(status).toBe(200);
  const loads = hubs.flatMap((hub) => [
    // POST, as no client sends that again when a kept-alive connection is reset under it.
    steadyLoad(async () => check((await request(hub.url, '/', { method: 'POST' })).status), {
      loops: 2,
      pause: 20,
    }),
    steadyLoad(async () => check((await visit(hub)).status), { loops: 1, pause: 20 }),
  ]);
  const old = hubs.flatMap((hub) => /Workers: (.*)/.exec(hub.output)[1].split(', '));
  expect(old).toHaveLength(3);

  await site.deploy('shop', 'second', ticking('second'));
  await expect.poll(() => old.filter(isAlive), { intervals: [100] }).toEqual([]);
  for (const load of loads) await load.more(10);
  expect(await Promise.all(loads.map((load) => load.stop()))).toEqual([[], [], [], []]);
  for (const hub of hubs) {
    expect(new Set(Object.values(await byWorker(hub)))).toEqual(new Set(['second,local']));
    expect(hub.output).not.toContain('ended (');
    hub.output = '';
    await hub.waitFor(/(tick second.*){4}/s);
    expect(hub.output).not.toContain('tick first');
  }
});
