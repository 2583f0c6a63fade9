import fs from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import * as conventions from '@opentelemetry/semantic-conventions';
import { expect, test } from '@playwright/test';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { links, Process, startServer } from '../support/project.ts';
import { request } from '../support/request.ts';
import { CanarySite } from './site.ts';

let site;
/** The origins, and the cookies of a visitor on either side of the canary. */
let live;
let canary;
const visitors = {};

const get = (hub, url, side = 'live', more = {}) =>
  request(hub.url, url, { connection: 'close', cookie: visitors[side], ...more });

test.beforeAll(async () => {
  site = await CanarySite.make();
  site.addOldRelease();
  live = { module: 'shop', release: site.shop };
  canary = { module: 'shop', release: site.canary, stage: 'sale' };
  const hub = await site.follow({}, ['--single-process']);
  await expect(async () => {
    const { status, headers } = await request(hub.url, '/shop/item/1');
    visitors[status === 200 ? 'live' : 'canary'] = headers['set-cookie'][0].split(';')[0];
    expect(Object.keys(visitors)).toHaveLength(2);
  }).toPass({ intervals: [10] });
  await hub.stop();
});

test.afterAll(() => site?.remove());

const linesOf = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const originIn = ({ module, release, stage }) => ({ module, release, stage });

test.describe('the log', () => {
  test('has the path, module, release and stage before each error, and no query', async () => {
    const hub = await site.follow();
    await get(hub, '/shop/item/7?token=hush', 'canary');
    await get(hub, '/shop/guarded?token=hush', 'canary');
    await get(hub, '/entry');
    await get(hub, '/shop/exit?token=hush').catch(() => {});
    await hub.waitFor('replacing it');
    await hub.stop();
    const tag = `[shop, release ${site.canary}, stage sale]`;
    expect(hub.output).toContain(`[esmx] ${tag} GET "/shop/item/7" TypeError: No price for 7\n`);
    expect(hub.output).toMatch(/No price for 7\n +at price \(.*shop\/src\/price\.ts:2:\d+\)/);
    expect(hub.output).toContain(`[esmx] ${tag} GET "/shop/guarded" failed: `);
    expect(hub.output).toContain('[esmx] [hub] GET "/entry" failed: Error: The hub is at fault');
    expect(hub.output).toMatch(`[esmx] [shop, release ${site.shop}] Worker `);
    expect(hub.output).not.toContain('hush');
    expect(hub.output.split('No price for 7')).toHaveLength(2);
  });

  test('is JSON throughout with ESMX_LOG, and knows whose error it is with or without a stack', async () => {
    const hub = await site.follow({ ESMX_LOG: 'json', TICK: '1' }, ['--workers', '2']);
    const blog = { module: 'blog', release: site.blog };
    const cases = [
      ['/shop/item/7', 'canary', canary, 'No price for 7'],
      ['/shop/drawn', 'canary', canary, 'No price for drawn'],
      ['/shop/guarded', 'canary', canary, 'No price for guarded'],
      ['/shop/string', 'live', live, 'out of stock'],
      ['/shop/stray', 'canary', canary, 'nobody waits'],
      ['/shop/widget', 'live', { module: 'help' }, 'no widget'],
      ['/blog/bad', 'canary', { ...blog, stage: 'sale' }, 'No such post'],
      ['/help', 'live', { module: 'help' }, 'no help'],
      ['/entry', 'live', { module: 'hub' }, 'The hub is at fault'],
    ];
    for (const [url, side] of cases) await get(hub, url, side);
    await get(hub, '/shop/chatty?token=hush');
    await get(hub, '/shop/exit', 'canary').catch(() => {});
    await hub.waitFor('replacing it');
    await hub.stop();

    const lines = linesOf(hub.output);
    for (const [url, , origin, message] of cases) {
      const found = lines.filter((line) => line.path === url);
      expect(found.map(originIn), url).toEqual([origin]);
      expect(found[0]).toMatchObject({ level: 'error', method: 'GET' });
      expect(found[0].error.message).toContain(message);
    }
    const line = (text) => lines.find(({ message }) => message.includes(text));
    expect(line('No such post').error.stack).toMatch(/blog\/src\/routes\.ts:6:/);
    expect(line('No price for guarded').error.stack).toMatch(/Caused by: TypeError.*\n.*price\.ts/);
    expect(originIn(line('No price for timer'))).toEqual(canary);
    expect(line('replacing it')).toMatchObject({
      ...canary,
      path: '/shop/exit',
      pid: hub.child.pid,
    });
    expect(line('Live: shop')).toMatchObject({ level: 'info', ...live });
    expect(line('2 items\nin two lines')).toMatchObject({ level: 'info', path: '/shop/chatty' });
    for (const text of ['(index)', '{ b: 2 }', 'mind the gap']) expect(line(text)).toBeTruthy();
    expect(lines.every(({ time }) => Date.parse(time) > 0)).toBe(true);
    expect(hub.output).not.toContain('hush');
  });

  test('says in JSON why a hub does not start, and refuses another format', async () => {
    const failed = await site.run('hub', ['start'], { ESMX_LOG: 'json', PORT: 'none' });
    expect(linesOf(failed.output).at(-1).error.type).toBe('CANNOT_LISTEN');
    const { code, output } = await site.run('hub', ['start'], { ESMX_LOG: 'yaml' });
    expect([code, output]).toEqual([1, expect.stringContaining('ESMX_LOG is "json" or "text"')]);
  });
});

/** Runs `visit` on a hub with the SDK, and gives what that exported. Only its exit sends any of it. */
async function observe(visit, { flags = [], env = {}, folder = 'hub', preload = '' } = {}) {
  const file = site.path(`otel-${test.info().testId}.jsonl`);
  const sdk = {
    NODE_OPTIONS: `${preload} --import ${new URL('sdk.mjs', import.meta.url)}`,
    OTEL_FILE: file,
    OTEL_BSP_SCHEDULE_DELAY: '3600000',
    OTEL_LOGS_EXPORTER: 'none',
    ESMX_LOG: 'json',
  };
  const hub = await site.follow({ ...sdk, ...env }, flags, folder);
  await visit(hub);
  await hub.stop();
  const rows = linesOf(fs.readFileSync(file, 'utf8'));
  const spans = rows.filter((row) => row.span);
  const points = rows.filter((row) => row.metric);
  return {
    hub,
    spans,
    points,
    named: (name) => spans.filter(({ span }) => span === name),
    /** A metric's counts in all processes, by the values of these attributes. */
    sum(name, ...keys) {
      const sums = {};
      for (const { attributes, count } of points.filter(({ metric }) => metric === name)) {
        const key = keys.map((each) => attributes[each] ?? '-').join(' ');
        sums[key] = (sums[key] ?? 0) + count;
      }
      return sums;
    },
  };
}

const ORIGIN = ['esmx.module', 'esmx.release', 'esmx.stage'];
const attributesOf = ({ module, release, stage }) =>
  JSON.parse(
    JSON.stringify({ 'esmx.module': module, 'esmx.release': release, 'esmx.stage': stage }),
  );

test.describe('OpenTelemetry', () => {
  const WAYS = {
    'under the supervisor': {},
    'with two workers': { flags: ['--workers', '2'] },
    'in one process': { flags: ['--single-process'] },
    "beside the SDK's HTTP instrumentation and its loader hook": {
      env: { INSTRUMENT_HTTP: '1' },
      preload: '--experimental-loader=@opentelemetry/instrumentation/hook.mjs',
    },
  };
  for (const [name, way] of Object.entries(WAYS)) {
    test(`a canary's errors are found under its release, ${name}`, async () => {
      const { spans, named, sum } = await observe(async (hub) => {
        for (const id of [1, 2, 3]) await get(hub, `/shop/item/${id}`);
        for (const id of [4, 5]) await get(hub, `/shop/item/${id}`, 'canary');
      }, way);
      const [old, staged] = [`shop ${site.shop} -`, `shop ${site.canary} sale`];
      expect(sum('esmx.errors', ...ORIGIN, 'error.type')).toEqual({ [`${staged} TypeError`]: 2 });
      for (const metric of ['esmx.page.duration', 'esmx.loader.duration']) {
        expect(sum(metric, ...ORIGIN, 'esmx.route', 'error.type')).toEqual({
          [`${old} /shop/item/:id -`]: 3,
          [`${staged} /shop/item/:id TypeError`]: 2,
        });
      }
      expect(sum('esmx.app.duration', ...ORIGIN)[old]).toBe(3);
      expect(
        sum('http.server.request.duration', 'http.route', 'http.response.status_code'),
      ).toEqual({
        '/shop/item/:id 200': 3,
        '/shop/item/:id 500': 2,
      });

      const requests = spans.filter(({ kind }) => kind === SpanKind.SERVER);
      expect(requests.map(({ span }) => span)).toEqual(Array(5).fill('GET /shop/item/:id'));
      const failed = spans.filter(({ status }) => status === SpanStatusCode.ERROR);
      expect(failed).toHaveLength(6);
      for (const { attributes } of failed) expect(attributes).toMatchObject(attributesOf(canary));
      const [event] = named('page /shop/item/:id').flatMap(({ events }) => events);
      expect(event.attributes).toMatchObject(attributesOf(canary));
      expect(event.attributes['exception.stacktrace']).toMatch(/shop\/src\/price\.ts:2:/);
      expect(named('swap shop').map(({ attributes }) => attributes)).toEqual([
        attributesOf(canary),
      ]);
    });
  }

  test('spans nest, join the caller’s trace, and keep to the HTTP conventions', async () => {
    const [traceId, parent] = ['0af7651916cd43dd8448eb211c80319c', 'b7ad6b7169203331'];
    const { hub, spans, points, named, sum } = await observe(async (hub) => {
      await get(hub, '/shop/asks?token=hush', 'live', {
        traceparent: `00-${traceId}-${parent}-01`,
      });
      for (const url of ['/shop/moved', '/shop/gone', '/shop/widget', '/help', '/entry']) {
        await get(hub, url);
      }
      for (const url of ['/made-up', '/hub/made-up.js', '/__esmx/ready']) await get(hub, url);
      await get(hub, '/made-up', 'live', { method: 'PROPFIND' });
    });
    const chain = ['back end', 'loader /shop/asks', 'page /shop/asks', 'GET /shop/asks'].map(
      (name) => named(name)[0],
    );
    expect(chain.map((span) => span.traceId)).toEqual(Array(4).fill(traceId));
    expect(chain.map((span) => span.parent)).toEqual([
      ...chain.slice(1).map((span) => span.spanId),
      parent,
    ]);
    expect(named('app shop').map((span) => span.parent)).toContain(chain[2].spanId);
    expect(named('page /blog/:id')[0].parent).toBe(chain[1].spanId);
    expect(chain[3].attributes).toEqual({
      [conventions.ATTR_HTTP_REQUEST_METHOD]: 'GET',
      [conventions.ATTR_HTTP_RESPONSE_STATUS_CODE]: 200,
      [conventions.ATTR_HTTP_ROUTE]: '/shop/asks',
      [conventions.ATTR_NETWORK_PEER_ADDRESS]: '127.0.0.1',
      [conventions.ATTR_NETWORK_PROTOCOL_VERSION]: '1.1',
      [conventions.ATTR_SERVER_ADDRESS]: '127.0.0.1',
      [conventions.ATTR_SERVER_PORT]: Number(new URL(hub.url).port),
      [conventions.ATTR_URL_PATH]: '/shop/asks',
      [conventions.ATTR_URL_SCHEME]: 'http',
      ...attributesOf(live),
    });
    expect(named('HTTP')[0].attributes).toMatchObject({
      [conventions.ATTR_HTTP_REQUEST_METHOD]: conventions.HTTP_REQUEST_METHOD_VALUE_OTHER,
      [conventions.ATTR_HTTP_REQUEST_METHOD_ORIGINAL]: 'PROPFIND',
    });
    const duration = conventions.METRIC_HTTP_SERVER_REQUEST_DURATION;
    expect(points.find(({ metric }) => metric === duration).unit).toBe('s');
    const known = Object.values(conventions);
    const keys = [...spans, ...points, ...spans.flatMap(({ events }) => events)].flatMap(
      ({ attributes }) => Object.keys(attributes),
    );
    expect(keys.filter((key) => !key.startsWith('esmx.') && !known.includes(key))).toEqual([]);
    expect(JSON.stringify([spans.map(({ span }) => span), points])).not.toContain('made-up');
    expect(JSON.stringify(spans)).not.toMatch(/hush|__esmx/);

    // A redirect and a missing page are no errors.
    expect(sum('esmx.errors', 'esmx.module')).toEqual({ help: 2, hub: 1 });
    expect(sum('esmx.loader.duration', 'esmx.module', 'error.type')).toEqual({
      'shop -': 3,
      'blog -': 1,
      'help _OTHER': 1,
    });
    expect(named('GET /shop/moved')[0].attributes['http.response.status_code']).toBe(302);
    expect(sum('esmx.app.duration', 'esmx.module', 'error.type')['help _OTHER']).toBe(1);
    const logged = linesOf(hub.output).find((line) => line.path === '/help');
    expect(logged.trace_id).toBe(named('GET /help')[0].traceId);
  });

  test('a loader that runs out of time is put down to its module, and a shed page is counted', async () => {
    const env = { LIMITS: JSON.stringify({ requestTimeout: 3000, maxRenders: 1 }) };
    const { hub, sum } = await observe(
      (hub) => Promise.all([get(hub, '/shop/hang'), get(hub, '/shop/hang')]),
      { env, flags: ['--single-process'] },
    );
    expect(sum('esmx.page.duration', 'esmx.module', 'error.type')).toEqual({
      'shop TimeoutError': 1,
      'hub OVERLOADED': 1,
    });
    expect(sum('http.server.request.duration', 'error.type')).toEqual({ 503: 1, 504: 1 });
    expect(linesOf(hub.output).find((line) => line.path === '/shop/hang')).toMatchObject(live);
  });

  test('a swap and a refusal are each told once for a hub, and a trial tells nothing', async () => {
    const store = site.path('small/store');
    const publish = async (code, ...flags) => {
      const options = { exports: { page: code }, checkPaths: ['/'] };
      writeBuild(site.path('small/shop'), 'shop', options);
      return (await site.esmx('small/shop', 'publish', store, ...flags)).release;
    };
    const entry = "import 'shop/page'; export default (rc) => { rc.html = 'page'; };";
    const imports = { 'shop/page': [] };
    writeBuild(site.path('small/hub'), 'hub', { entry, imports, links: links('shop') });
    await publish('// first');
    const ids = {};
    const flags = ['--store', store, '--poll', '50', '--workers', '2'];
    const { hub, spans, named, sum } = await observe(
      async (hub) => {
        ids.good = await publish('// second');
        await hub.waitFor(`release ${ids.good}`);
        ids.staged = await publish("throw new Error('staged');", '--stage', 'next');
        await hub.waitFor('Stage next is closed');
        ids.bad = await publish("throw new Error('broken');");
        await hub.waitFor(`Refused shop ${ids.bad}`);
        hub.child.kill('SIGHUP');
        await expect
          .poll(() => hub.output.split(`Refused shop ${ids.bad}`).length)
          .toBeGreaterThan(2);
      },
      { flags, folder: 'small/hub' },
    );
    expect(sum('esmx.swap.duration', ...ORIGIN)).toEqual({ [`shop ${ids.good} -`]: 1 });
    expect(sum('esmx.refusals', ...ORIGIN, 'error.type')).toEqual({
      [`shop ${ids.staged} next TRIAL_FAILED`]: 1,
      [`shop ${ids.bad} - TRIAL_FAILED`]: 1,
    });
    expect(spans.map(({ span }) => span)).toEqual(['swap shop', 'refuse shop', 'refuse shop']);
    expect(named('refuse shop')[1].events[0].attributes['exception.message']).toContain('broken');
    const refusals = linesOf(hub.output).filter(({ code }) => code === 'TRIAL_FAILED');
    expect(refusals.slice(0, 2).map(originIn)).toEqual([
      { module: 'shop', release: ids.staged, stage: 'next' },
      { module: 'shop', release: ids.bad },
    ]);
  });

  test('under the router of 0.1.0, errors are put down to a release by their stacks', async () => {
    const { hub, named, sum } = await observe((hub) => get(hub, '/shop/item/4', 'canary'), {
      folder: 'old/hub',
    });
    expect(sum('esmx.errors', ...ORIGIN)).toEqual({ [`shop ${site.canary} sale`]: 1 });
    expect(named('loader /shop/item/:id')).toHaveLength(1);
    expect(linesOf(hub.output).find((line) => line.path === '/shop/item/4')).toMatchObject(canary);
  });

  test('without an SDK, its API is never loaded and the router prepares no message', async () => {
    site.write({
      'probe.cjs': `process.on('exit', () => console.log('probe',
        Object.keys(require.cache).some((file) => file.includes('opentelemetry')),
        require('node:diagnostics_channel').hasSubscribers('esmx:work')));`,
    });
    const env = { NODE_OPTIONS: `--require ${site.path('probe.cjs')}` };
    const hub = await site.follow(env, ['--single-process']);
    await get(hub, '/shop/item/4', 'canary');
    await hub.stop();
    expect(hub.output).toContain('probe false false');
  });
});

test.describe('the browser', () => {
  const fail = async (page, url) => {
    await page.waitForFunction('window.router');
    await page.evaluate(
      (to) =>
        window.router.push(to).then(
          () => {},
          () => {},
        ),
      url,
    );
    return page.evaluate('window.heard');
  };

  /** Where a stack's first frame is in the source, by the map that the store keeps for it. */
  function sourceOf({ module, release, stack }) {
    const [, file, line, column] = stack.match(new RegExp(`/${module}/([^/]+\\.js):(\\d+):(\\d+)`));
    const { files } = JSON.parse(site.read(`store/private/${module}/releases/${release}.json`));
    const { sha256 } = files[`maps/${file}.map`];
    const map = JSON.parse(site.read(`store/private/${module}/files/${sha256}`));
    const { originalSource, originalLine } = new SourceMap(map).findEntry(line - 1, column - 1);
    const text = map.sourcesContent[map.sources.indexOf(originalSource)].split('\n')[originalLine];
    return `${originalSource}:${originalLine + 1} ${text.trim()}`;
  }

  for (const folder of ['hub', 'old/hub']) {
    test(`onError names the module and release in ${folder}, and the maps of both builders lead to the source`, async ({
      page,
    }) => {
      const hub = await site.follow({}, ['--single-process'], folder);
      await page.goto(`${hub.url}/blog/first${site.preview}`);
      for (const url of ['/shop/item/7', '/shop/guarded']) {
        const heard = await fail(page, url);
        expect(heard).toMatchObject(canary);
        expect(sourceOf(heard)).toMatch(/^esmx:\/\/\/shop\/src\/price\.ts:2 throw new TypeError/);
      }
      const heard = await fail(page, '/blog/bad');
      expect(heard).toMatchObject({ module: 'blog', release: site.blog, stage: 'sale' });
      expect(sourceOf(heard)).toMatch(/^esmx:\/\/\/blog\/src\/routes\.ts:6 if \(id === 'bad'\)/);
      expect(await page.evaluate("originOf('a string')")).toEqual({ stage: 'sale' });
      await hub.stop();
    });
  }

  test('a page tells the releases only if some code asks', async () => {
    const asks = (name) => JSON.parse(site.read(`${name}/dist/client/manifest.json`)).readsReleases;
    expect(['hub', 'router', 'shop'].map(asks)).toEqual([true, undefined, undefined]);
    const entry = 'export default (rc) => { rc.html = rc.importmap(); };';
    writeBuild(site.path('plain'), 'plain', { entry });
    const hub = await site.serve('plain');
    expect((await request(hub.url, '/')).text).toMatch(/^<script type="importmap">/);
    await hub.stop();
  });

  test('no map is public, with the hub and the command of today or of 0.1.0', async () => {
    const bin = site.path('old/core/esmx.mjs');
    for (const name of ['blog', 'shop']) {
      const command = new Process([bin, 'publish', '../old-store'], site.path(name));
      expect(await command.exited, command.output).toBe(0);
    }
    const filesIn = (folder) => fs.readdirSync(site.path(folder), { recursive: true });
    const isTelling = (file) =>
      file.endsWith('.map') ||
      (file.endsWith('.js') && site.read(file).includes('sourceMappingURL'));
    for (const folder of [
      'store/public',
      'old-store/public',
      'shop/dist/client',
      'blog/dist/client',
    ]) {
      const files = filesIn(folder).map((file) => path.join(folder, file));
      expect(files.length).toBeGreaterThan(0);
      expect(files.filter(isTelling)).toEqual([]);
    }
    const hubs = [
      await site.follow({}, ['--single-process']),
      await startServer([bin, 'start', '--store', site.path('store')], site.path('hub')),
    ];
    try {
      for (const hub of hubs) {
        for (const name of ['hub', 'blog']) {
          const map = filesIn(`${name}/dist/maps`).find((file) => file.endsWith('.map'));
          expect((await get(hub, `/${name}/${map.slice(0, -4)}`)).status).toBe(200);
          for (const folder of ['', 'maps/', '../maps/', '%2e%2e/maps/']) {
            expect((await get(hub, `/${name}/${folder}${map}`)).text).not.toContain('mappings');
          }
        }
      }
    } finally {
      await Promise.all(hubs.map((hub) => hub.stop()));
    }
  });
});
