import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import { freePort, Process } from '../support/project.ts';
import { byWorker, onVisit, shows, steadyLoad, test, visit, wordsOf, workersOf } from './site.ts';

const EXITS = { code: 'process.exit(3)' };
const SPINS = { code: 'function spin() { for (;;); } spin()' };
const checked = (code, checkPaths = ['/shop']) => onVisit(code, { checkPaths });

/** Publishes with `--wait`, and gives the exit code and the output. */
function publishTo(site, hub, word, more, ...flags) {
  site.remote('shop', word, more);
  return site.run('shop', ['publish', site.store, '--wait', hub.url, ...flags]);
}

/** A backend that a release asks for its settings as it loads. */
async function backend() {
  const state = { isUp: false, asked: 0 };
  const server = createServer((req, res) => {
    state.asked++;
    if (state.isUp) res.end();
    else req.socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const code = `await fetch('http://127.0.0.1:${server.address().port}/config')`;
  return Object.assign(state, { remote: { code } });
}

const FILLS =
  'const kept = []; while (kept.length < 60) kept.push(Buffer.alloc(1e7, 1)); await new Promise(() => {})';
const CONTAINS =
  "(await import('node:diagnostics_channel')).channel('esmx:error').publish({ error: new Error('widget') })";

/** With `--wait`, and while a visitor keeps asking for the live one. */
async function expectRefused(site, hub, cases) {
  const workers = workersOf(hub);
  const load = steadyLoad(async () => expect(await wordsOf(hub)).toBe('good,local'), {
    loops: 1,
    pause: 30,
  });
  for (const [bad, reason] of cases) {
    const { code, output } = await publishTo(site, hub, 'bad', bad);
    const [, release] = /release (\w+)/.exec(output);
    expect([code, output]).toEqual([1, expect.stringContaining(reason)]);
    expect(output).toMatch(
      new RegExp(`NOT_LIVE.*TRIAL_FAILED\\] shop: Refused shop ${release}`, 's'),
    );
    await hub.waitFor(`Refused shop ${release}`);
  }
  expect(await load.stop()).toEqual([]);
  expect(Object.keys(await byWorker(hub)).map(Number)).toEqual(workers);
}

test('a release that ends or fills its process, or fails a page, is refused by name', async ({
  site,
}) => {
  site.hub('trial: { timeout: 120000, memory: 300 }');
  await site.deploy('shop', 'good');
  const hub = await site.follow();
  await expectRefused(site, hub, [
    [EXITS, 'it ended the process (code 3)'],
    [{ code: "process.kill(process.pid, 'SIGKILL')" }, 'it ended the process (SIGKILL)'],
    [{ code: FILLS }, 'it took more than 300 MB'],
    [checked("throw new Error('no page')"), 'it answered 500, after Error: no page'],
    [checked('rc.status = 404'), 'it answered 404'],
    [checked('process.exit(4)'), 'it ended the process (code 4)'],
    [checked(CONTAINS), 'a part of it showed the error view, after Error: widget'],
  ]);
  expect((await publishTo(site, hub, 'better', checked(''))).code).toBe(0);
  expect(await wordsOf(hub)).toBe('better,local');
});

test('so is one that spins or hangs, at start-up too', async ({ site }) => {
  site.hub('trial: { timeout: 4000 }');
  await site.deploy('shop', 'good');
  await site.deploy('shop', 'bad', SPINS);
  const hub = await site.follow();
  await hub.waitFor(/within 4000 ms.*\n +at spin /);
  await expectRefused(site, hub, [
    [checked('await new Promise(() => {})'), 'it did not finish within 4000 ms'],
  ]);
});

test('a hub starts while a bad release is current, supervised or not', async ({ site }) => {
  await site.deploy('shop', 'good');
  for (const [bad, ...flags] of [
    [EXITS, '--workers', '2'],
    [EXITS, '--single-process'],
    [checked("throw new Error('no page')")],
  ]) {
    const { release } = await site.deploy('shop', 'bad', bad);
    const hub = await site.follow('--poll', '0', ...flags);
    expect(await wordsOf(hub)).toBe('good,local');
    expect(hub.output).toContain(`[TRIAL_FAILED] shop: Refused shop ${release}`);
    await hub.stop();
  }
});

test('a live site that is merely slow excuses no page that throws', async ({ site }) => {
  site.hub('trial: { timeout: 4000 }');
  await site.deploy(
    'shop',
    'good',
    onVisit('if (process.env.ESMX_TRIAL) await new Promise(() => {})'),
  );
  await expectRefused(site, await site.follow(), [
    [checked("throw new Error('no page')"), 'no page'],
  ]);
});

test('pages are tried over HTTP/2, and on a port that is not PORT', async ({ site }) => {
  const port = await freePort();
  site.hub(
    `async server(esmx) { (await import('node:http2')).createServer(esmx.handler).listen(${port}, '127.0.0.1'); }`,
  );
  await site.deploy('shop', 'good');
  const hub = await site.serve('hub', ['start', '--store', site.store, '--poll', '50'], {
    PORT: port,
  });
  await site.deploy(
    'shop',
    'bad',
    checked("throw new Error('on HTTP/' + rc.params.req.httpVersion)"),
  );
  await hub.waitFor('it answered 500, after Error: on HTTP/2.0');
});

test('a remote whose only release exits is never run, and fails alone', async ({ site }) => {
  await site.deploy('shop', 'bad', EXITS);
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('failed,local');
  expect(hub.output).toMatch(/TRIAL_FAILED\] shop: .*ended the process \(code 3\)/);
  await site.deploy('blog', 'one');
  await shows(hub, 'failed,one');
  await site.deploy('shop', 'good');
  await shows(hub, 'good,one');
  expect(hub.output).not.toContain('Worker ');
});

test('a page that fails on the live release too does not count, unless it fails worse', async ({
  site,
}) => {
  const faults =
    "if (url === '/down') throw new Error('backend'); if (url === '/new') rc.status = 404";
  await site.deploy('shop', 'one', checked(faults, ['/down']));
  const hub = await site.follow();
  expect(await wordsOf(hub)).toBe('one,local');
  expect((await publishTo(site, hub, 'two', checked(faults, ['/down', '/']))).code).toBe(0);
  expect(hub.output).toContain('"/down" fails on the live site too');
  for (const worse of [
    checked("throw new Error('new')", ['/new']),
    checked('process.exit(1)', ['/down']),
  ]) {
    expect((await publishTo(site, hub, 'three', worse)).code).toBe(1);
  }
  expect(await wordsOf(hub)).toBe('two,local');
});

test("a provider's release is tried on the pages of those who import it", async ({ site }) => {
  await site.esmx('libs', 'publish');
  await site.deploy('shop', 'one', checked("if (globalThis.isBroken) throw new Error('old ways')"));
  const hub = await site.follow();
  site.libs({ exports: { shared: 'globalThis.isBroken = true; export default {};' } });
  const { code, output } = await site.run('libs', ['publish', site.store, '--wait', hub.url]);
  expect([code, output]).toEqual([1, expect.stringMatching(/Refused libs .*"\/shop".*old ways/)]);
});

test("a slow trial holds up no other team's release", async ({ site }) => {
  site.hub('trial: { timeout: 600000 }');
  await site.deploy('shop', 'one');
  const hub = await site.follow();
  const began = site.path('began');
  await site.deploy('shop', 'slow', {
    code: `(await import('node:fs')).writeFileSync(${JSON.stringify(began)}, ''); await new Promise(() => {})`,
  });
  await expect.poll(() => fs.existsSync(began)).toBe(true);
  await site.deploy('blog', 'one');
  await shows(hub, 'one,one');
  expect(hub.output).not.toContain('TRIAL_FAILED');
});

test('an import that fails for a while is tried again, once for all workers', async ({ site }) => {
  const config = await backend();
  await site.deploy('shop', 'one');
  const hub = await site.follow('--workers', '2');
  await hub.waitFor('Workers: ');
  const idle = await site.follow('--poll', '0');
  expect((await publishTo(site, hub, 'two', config.remote)).code).toBe(1);
  const began = Date.now();
  await expect.poll(() => config.asked).toBeGreaterThan(1);
  // Not at each poll of 50 ms, nor by each worker.
  expect(config.asked).toBeLessThanOrEqual(2 + Math.log2(1 + (Date.now() - began) / 2000));
  idle.child.kill('SIGHUP');
  await idle.waitFor('TRIAL_FAILED');

  config.isUp = true;
  // The same job, run again, is not given the old refusal.
  expect((await publishTo(site, hub, 'two', config.remote)).code).toBe(0);
  await expect
    .poll(async () => Object.values(await byWorker(hub)))
    .toEqual(['two,local', 'two,local']);
  idle.child.kill('SIGHUP');
  await shows(idle, 'two,local');
});

test('so is one that a hub had to start with, under a new URL', async ({ site }) => {
  const config = await backend();
  await site.deploy('shop', 'one', config.remote);
  const hub = await site.follow('--single-process');
  expect(await wordsOf(hub)).toBe('failed,local');
  config.isUp = true;
  await shows(hub, 'one,local');
  await hub.waitFor('up to date again');
});

test('no worker swaps unless all can', async ({ site }) => {
  await site.deploy('shop', 'one');
  const hub = await site.follow('--workers', '2');
  await hub.waitFor('Workers: ');
  const [, picky] = /Workers: (\d+)/.exec(hub.output);
  const { code, output } = await publishTo(site, hub, 'two', {
    code: `if (process.pid === ${picky}) throw new Error('not here')`,
  });
  expect([code, output]).toEqual([1, expect.stringContaining('not here')]);
  expect(new Set(Object.values(await byWorker(hub)))).toEqual(new Set(['one,local']));
  process.kill(Number(picky), 'SIGKILL');
  await expect
    .poll(async () => Object.values(await byWorker(hub)))
    .toEqual(['two,local', 'two,local']);
});

test('a program that embeds the hub keeps its globals, and survives a release that exits', async ({
  site,
}) => {
  const needy = { code: 'settings.region' };
  await site.deploy('shop', 'one', needy);
  const program = `import { Esmx } from '@esmx/core';
    globalThis.settings = {};
    const links = { shop: '../shop/dist', blog: '../blog/dist' };
    const esmx = new Esmx({ modules: { links }, store: { location: '../store', pollInterval: 0 } });
    await esmx.init('start');
    const show = async (note) => console.log(note, (await esmx.render({ params: { url: '/' } })).html.split('\\n')[0]);
    await show('started');
    for await (const _ of process.stdin) await show(await esmx.reload().then(() => 'took', (error) => error.code));
    await esmx.destroy();`;
  const running = new Process(['--input-type=module', '-e', program], site.path('hub'));
  try {
    await running.waitFor('started one,local');
    for (const [word, remote, line] of [
      ['two', needy, 'took two,local'],
      ['three', EXITS, 'TRIAL_FAILED two,local'],
      ['four', { code: 'settings.no.such' }, /TRIAL_FAILED two.*TRIAL_FAILED two/s],
    ]) {
      await site.deploy('shop', word, remote);
      running.child.stdin.write('\n');
      await running.waitFor(line);
    }
  } finally {
    running.child.stdin.end();
  }
  expect(await running.exited).toBe(0);
});

test('--wait says why it cannot wait, and a hub tells only who knows the release', async ({
  site,
}) => {
  const first = await site.deploy('shop', 'one');
  const hub = await site.follow();
  const idle = await site.follow('--poll', '0');
  const nobody = `http://127.0.0.1:${await freePort()}`;
  const fails = async (folder, flags, words) => {
    const { code, output } = await site.run(folder, ['publish', site.store, ...flags]);
    expect([code, output]).toEqual([1, expect.stringContaining(words)]);
  };
  site.remote('shop', 'two');
  await fails('shop', ['--wait', 'hub:3000'], "not a hub's URL");
  expect((await site.esmx('shop', 'releases')).shop.current).toBe(first.release);
  await fails('shop', ['--wait', `${hub.url},${nobody}`, '--wait-timeout', '0'], 'NOT_LIVE');
  await fails(
    'shop',
    ['--wait', nobody, '--wait-timeout', '300'],
    'did not answer (connect ECONNREFUSED',
  );
  await fails('shop', ['--wait', idle.url, '--wait-timeout', '300'], 'did not take it in time');
  await fails('shop', ['--wait', `${hub.url}/page`], 'not as a hub does');
  await fails('hub', ['--wait', hub.url], 'takes no such module from a store');

  const back = await site.run('shop', ['rollback', site.store, '--wait', `${hub.url},${idle.url}`]);
  expect([back.code, await wordsOf(hub)]).toEqual([0, 'one,local']);
  await publishTo(site, hub, 'bad', EXITS);
  for (const id of ['', '0123456789abcdef']) {
    const { text } = await visit(hub, `/__esmx/release?module=shop&id=${id}`);
    expect(JSON.parse(text)).toEqual({ state: 'pending', problems: [] });
  }
});
