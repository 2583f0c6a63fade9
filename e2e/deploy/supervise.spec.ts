import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';
import { ESMX, freePort, links, startServer } from '../support/project.ts';
import { request } from '../support/request.ts';
import { SERVERS } from './servers.ts';
import {
  byWorker,
  isAlive,
  onVisit,
  shows,
  steadyLoad,
  test,
  visit,
  wordsOf,
  workersOf,
} from './site.ts';

/** As `esmx build` writes it. */
const START_SCRIPT = `import { fileURLToPath } from 'node:url';
import { run } from '@esmx/core/cli';
await run(['start', ...process.argv.slice(2)], fileURLToPath(new URL('..', import.meta.url)));`;

const EXITS = "if (url === '/exit') process.exit(5);";

/** A request that is lost with its worker. */
const lose = (hub, path) => expect(visit(hub, path)).rejects.toThrow();

const freshLoad = (hub) =>
  steadyLoad(async () => expect((await visit(hub)).status).toBe(200), { loops: 2, pause: 20 });

for (const [name, server] of [['the default server', ''], ...Object.entries(SERVERS)]) {
  test(`with ${name}, pages are tried, the port outlives its only worker, and mistakes are coded`, async ({
    site,
  }) => {
    await site.esmx('libs', 'publish');
    await site.deploy('shop', 'one', onVisit(EXITS));
    // With no flag: the link alone says that there is a store.
    site.hub(`store: { pollInterval: 50 }, ${server}`, { shop: '../store', ...links('blog') });
    site.write({ 'hub/dist/index.mjs': START_SCRIPT });
    const hub = await startServer([site.path('hub/dist/index.mjs')], site.root);
    try {
      const { headers } = await request(hub.url, '/', { connection: 'keep-alive' });
      expect(headers['keep-alive']).toBe(`timeout=${name === 'Fastify' ? 72 : 65}`);

      await lose(hub, '/exit');
      expect(await wordsOf(hub)).toBe('one,local');
      expect(hub.output).toMatch(/ended \(code 5\) in "GET \/exit"; replacing it.\n +at .*visit/);

      const tells = onVisit("throw new Error('through ' + rc.params.req.framework)", {
        checkPaths: ['/shop'],
      });
      await site.deploy('shop', 'two', tells);
      await hub.waitFor(`after Error: through ${server ? name : undefined}`);
      await site.esmx('shop', 'rollback');

      for (const [env, flags, words] of [
        [{ PORT: new URL(hub.url).port, HOST: '127.0.0.1' }, ['--workers', '2'], 'already in use'],
        [{ PORT: '0', HOST: ' 127.0.0.1' }, server ? [] : ['--single-process'], '" 127.0.0.1"'],
      ]) {
        const { code, output } = await site.run('hub', ['start', ...flags], env);
        expect([code, output]).toEqual([1, expect.stringContaining(words)]);
        expect(output.match(/CANNOT_LISTEN|\n +at /g)).toEqual(['CANNOT_LISTEN']);
      }
    } finally {
      expect(await hub.stop()).toBe(0);
    }
  });
}

test('a worker that stops answering is replaced, with the request and the stack in the log', async ({
  site,
}) => {
  await site.deploy(
    'shop',
    'one',
    onVisit(`
    if (url === '/loop') { await new Promise(setImmediate); console.log('spinning'); (function spin() { for (;;); })(); }
    if (url === '/call') { console.log('calling'); (await import('node:fs')).readSync(0, Buffer.alloc(1)); }`),
  );
  const hub = await site.follow('--workers', '3');
  await hub.waitFor('Workers: ');
  const before = workersOf(hub);
  const lost = [lose(hub, '/loop')];
  await hub.waitFor('spinning');
  lost.push(lose(hub, '/call'));
  await hub.waitFor('calling');

  const load = freshLoad(hub);
  await Promise.all(lost);
  await hub.waitFor(/stopped answering in "GET \/loop"; replacing it.\n +at spin .*\n +at .*visit/);
  await hub.waitFor('stopped answering, its last request being "GET /call"');
  await expect.poll(async () => Object.keys(await byWorker(hub))).toHaveLength(3);
  expect(await load.stop()).toEqual([]);
  expect(before.filter(isAlive)).toHaveLength(1);
});

test('a release that keeps ending workers is set aside, until it is asked for again', async ({
  site,
}) => {
  site.hub('statusEndpoint: true');
  await site.deploy('shop', 'good');
  const hub = await site.follow();
  const { release } = await site.deploy('shop', 'bad', onVisit(EXITS));
  await shows(hub, 'bad,local');
  // The stack says whose fault it is, though another team was the last to publish.
  await site.deploy('blog', 'one');
  await shows(hub, 'bad,one');
  for (let count = 0; count < 3; count++) await lose(hub, '/exit');
  await shows(hub, 'good,one');
  await hub.waitFor(`A LIVE RELEASE WAS SET ASIDE.\n[SET_ASIDE] shop: Refused shop ${release}`);
  expect((await visit(hub, '/exit')).status).toBe(200);
  await expect.poll(async () => (await visit(hub, '/__esmx/status')).text).toContain('SET_ASIDE');
  const { code, output } = await site.run('shop', ['publish', site.store, '--wait', hub.url]);
  expect([code, output]).toEqual([1, expect.stringContaining('in "GET /exit"')]);

  await site.deploy('blog', 'two');
  await shows(hub, 'good,two');
  hub.child.kill('SIGHUP');
  await shows(hub, 'bad,two');
});

test('a release that was only guessed at comes back if the culprit was live with it', async ({
  site,
}) => {
  await site.deploy('shop', 'good');
  const hub = await site.follow();
  const leavesNoStack = "if (url === '/vanish') process.kill(process.pid, 'SIGUSR2');";
  await site.deploy('shop', 'bad', onVisit(leavesNoStack));
  await shows(hub, 'bad,local');
  await site.deploy('blog', 'one');
  await shows(hub, 'bad,one');
  // A worker that is being recycled counts against nobody, so the number of losses varies.
  const asideAfterLoss = async () => {
    await visit(hub, '/vanish').catch(() => {});
    return hub.output.match(/(?<=\[SET_ASIDE\] )\w+/g);
  };
  await expect.poll(asideAfterLoss, { intervals: [100] }).toEqual(['blog', 'shop']);
  const wordsNow = () => wordsOf(hub).catch(() => 'a connection to a lost worker');
  await expect.poll(wordsNow).toBe('good,one');

  // This culprit came later, so it clears nobody.
  await site.deploy('blog', 'bad', onVisit(EXITS));
  await shows(hub, 'good,bad');
  for (let count = 0; count < 3; count++) await lose(hub, '/exit');
  await hub.waitFor(/SET_ASIDE\] blog.*SET_ASIDE\] blog/s);
  await site.deploy('blog', 'two');
  await expect.poll(wordsNow).toMatch(/,two$/);
  expect(await wordsOf(hub)).toBe('good,two');
});

test('one that a hub started with is set aside too; with none before it, it is not run', async ({
  site,
}) => {
  const inWorkers = { code: 'if (!process.env.ESMX_TRIAL) process.exit(6)' };
  await site.deploy('shop', 'good');
  await site.deploy('shop', 'bad', inWorkers);
  await site.deploy('blog', 'bad', inWorkers);
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('good,failed');
  expect(hub.output.match(/\[SET_ASIDE\] \w+/g)).toEqual(['[SET_ASIDE] shop', '[SET_ASIDE] blog']);
  await site.deploy('blog', 'good');
  await shows(hub, 'good,good');
});

test('a release that new workers cannot load gives way, and comes back when they can', async ({
  site,
}) => {
  site.write({ settings: '' });
  await site.deploy('shop', 'one');
  const hub = await site.follow('--workers', '2');
  await hub.waitFor('Workers: ');
  const reads = `(await import('node:fs')).readFileSync(${JSON.stringify(site.path('settings'))})`;
  await site.deploy('shop', 'two', { code: reads });
  await shows(hub, 'two,local');
  const allShow = (words) =>
    expect.poll(async () => Object.values(await byWorker(hub))).toEqual([words, words]);

  fs.rmSync(site.path('settings'));
  process.kill(workersOf(hub)[0], 'SIGKILL');
  const load = steadyLoad(async () => expect((await visit(hub)).text).toMatch(/^(one|two),/), {
    loops: 1,
    pause: 30,
  });
  await allShow('one,local');
  site.write({ settings: '' });
  await allShow('two,local');
  expect(await load.stop()).toEqual([]);
});

test("a supervised hub's servers and signals work as in one process", async ({ site }) => {
  const [metrics, socket] = [await freePort(), path.join(os.tmpdir(), `esmx-${process.pid}.sock`)];
  site.hub(`keepAliveTimeout: 620000,
    ...await import('node:http').then(({ createServer }) => void createServer((_, res) => res.end('metrics')).listen(${metrics}, '127.0.0.1')),
    async server(esmx) {
      const { createServer } = await import('node:http');
      process.on('SIGUSR2', () => console.log('signalled'));
      const server = createServer(esmx.handler).listen(process.env.PORT, process.env.HOST, () => console.log('at', server.address().port));
      server.on('upgrade', (req, client) => client.end('HTTP/1.1 400 From ' + req.socket.remoteAddress + '\\r\\n\\r\\n'));
      createServer(esmx.handler).listen(${JSON.stringify(socket)});
    }`);
  await site.deploy('shop', 'one', { checkPaths: ['/'] });
  const hub = await site.follow();
  await hub.waitFor(`at ${new URL(hub.url).port}`);
  expect((await request(hub.url, '/', { connection: 'keep-alive' })).headers['keep-alive']).toBe(
    'timeout=620',
  );
  expect((await request(`http://127.0.0.1:${metrics}`, '/')).text).toBe('metrics');
  const answer = async (...args) => (await once(http.get(...args), 'response'))[0].resume();
  expect((await answer({ socketPath: socket, agent: false })).statusCode).toBe(200);
  expect(
    (await answer(hub.url, { headers: { connection: 'upgrade', upgrade: 'x' } })).statusMessage,
  ).toBe('From 127.0.0.1');
  hub.child.kill('SIGUSR2');
  await hub.waitFor('signalled');
  expect(hub.output).not.toContain('TRIAL_FAILED');

  expect([await hub.stop(), fs.existsSync(socket)]).toEqual([0, false]);
});

test("a process manager's messages reach the server, and its answers come back", async ({
  site,
}) => {
  site.hub(`async server(esmx) {
    process.on('message', (message) => message === 'ping' && process.send('pong'));
    (await import('node:http')).createServer(esmx.handler).listen(0, '127.0.0.1', () => process.send('ready'));
  }`);
  const hub = fork(ESMX, ['start', '--workers', '1'], { cwd: site.path('hub'), stdio: 'ignore' });
  try {
    expect((await once(hub, 'message'))[0]).toBe('ready');
    hub.send('ping');
    expect((await once(hub, 'message'))[0]).toBe('pong');
  } finally {
    hub.kill();
    await once(hub, 'exit');
  }
});

test('mistakes in the options of trials are put in words', async ({ site }) => {
  site.hub(
    "checkPaths: ['orders', '//host/x'], trial: { timeout: 0, memroy: 1 }, keepAliveTimeout: '65s'",
  );
  const { code, output } = await site.run('hub', ['start']);
  expect([code, output.match(/option "[\w.]+"/g)?.map((text) => text.slice(8, -1))]).toEqual([
    1,
    ['checkPaths.0', 'checkPaths.1', 'trial.timeout', 'trial.memroy', 'keepAliveTimeout'],
  ]);
});

test('a supervisor that is killed takes its workers along, even one that spins', async ({
  site,
}) => {
  await site.deploy(
    'shop',
    'one',
    onVisit("console.log('spinning'); for (const end = Date.now() + 120000; Date.now() < end; );"),
  );
  const hub = await site.follow('--workers', '2');
  await hub.waitFor('Workers: ');
  const lost = lose(hub, '/');
  await hub.waitFor('spinning');
  hub.child.kill('SIGKILL');
  // Its output closes only when all who share it have ended.
  await Promise.all([lost, hub.exited]);
  expect(hub.output).not.toContain('stopped answering');
});
