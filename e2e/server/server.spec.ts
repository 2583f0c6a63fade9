import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import express from 'express';
import { linked, test } from '../support/page.ts';
import { Project, startServer } from '../support/project.ts';
import { request } from '../support/request.ts';
import { HOSTILE, serverSite } from './site.ts';

let project;
let css;
test.beforeAll(async () => {
  project = new Project(serverSite);
  await project.build('hub');
  [css] = linked(project.read('hub/dist/static/index.html'), 'stylesheet');
});
test.afterAll(() => project.remove());

for (const kind of ['handler', 'http', 'express']) {
  test.describe(`under ${kind}`, () => {
    let server;
    test.beforeAll(async () => {
      server = await project.serve('hub', ['start'], { SERVER: kind });
    });
    test.afterAll(() => server.stop());
    const get = (path, headers) => request(server.url, path, headers);

    test('odd paths get a page or a 4xx, and name no other host', async () => {
      const paths = [
        '/%',
        '/%E0%A4%A',
        '/?q=%',
        '//',
        '//evil.example/x',
        '/\\evil.example',
        'http://evil.example/',
        '/hub/%ff.js',
      ];
      for (const path of paths) {
        const { status, text, headers } = await get(path, {
          host: 'evil.example',
          'x-forwarded-host': 'evil.example',
        });
        expect([200, 400, 404], path).toContain(status);
        expect(text + JSON.stringify(headers)).not.toContain('evil.example');
      }
    });

    test('a failure is a 500, logged with the source line that the visitor never sees', async () => {
      const { status, text } = await get('/throw');
      expect([status, text]).toEqual([500, 'Internal Server Error\n']);
      await server.waitFor(/SECRET-REASON\n.*hub\/src\/entry\.server\.ts:4:9/);
      await get('/stray');
      await server.waitFor(/stray promise[\s\S]*outside any request/);
      expect((await get('/')).status).toBe(200);
    });

    test('only public files are served', async () => {
      const entry = Object.keys(JSON.parse(project.read('hub/dist/server/manifest.json')).files)[0];
      const names = [
        `../server/${entry}`,
        `%2e%2e/server/${entry}`,
        `..%2fserver%2f${entry}`,
        `..\\server\\${entry}`,
        entry,
        `${entry}.map`,
        'manifest.json',
        '../../package.json',
        'nothing.js',
        `${css.slice(5)}.br`,
      ];
      for (const name of names) {
        const { status, text } = await get(`/hub/${name}`);
        expect([status, text], name).toEqual([404, 'Not Found\n']);
      }
      expect((await get('/hub/orders')).text).toContain('<!doctype html>');
    });

    test('files are precompressed, immutable, and answer HEAD, If-None-Match and Range', async () => {
      const plain = await get(css);
      expect(plain.headers).toMatchObject({
        'content-type': 'text/css; charset=utf-8',
        'cache-control': 'public, max-age=31536000, immutable',
        vary: 'Accept-Encoding',
      });
      const br = await get(`${css}?v=1`, { 'accept-encoding': 'gzip, br' });
      const gzip = await get(css, { 'accept-encoding': 'gzip, br;q=0' });
      expect(brotliDecompressSync(br.body)).toEqual(plain.body);
      expect(gunzipSync(gzip.body)).toEqual(plain.body);
      expect(new Set([plain, br, gzip].map(({ headers }) => headers.etag)).size).toBe(3);

      const head = await get(css, { method: 'HEAD' });
      expect([head.text, head.headers['content-length']]).toEqual(['', String(plain.body.length)]);
      expect((await get(css, { 'if-none-match': `"x", W/${plain.headers.etag}` })).status).toBe(
        304,
      );
      expect((await get(css, { range: 'bytes=99999-' })).status).toBe(416);
      expect((await get(css, { range: 'bytes=0-3', 'if-range': '"old"' })).status).toBe(200);
      const part = await get(css, { range: 'bytes=0-3', 'accept-encoding': 'br' });
      expect([part.status, part.text]).toEqual([206, 'body']);

      const big = `/hub/assets/${fs.readdirSync(project.path('hub/dist/client/assets'))[0]}`;
      expect((await get(big)).body.length).toBe(3_000_000);
      expect((await get(big, { range: 'bytes=-4' })).text).toBe('cabc');
    });

    test('ranges, preconditions and methods of a file are as RFC 9110 says', async () => {
      const { text: whole, headers: plain } = await get(css);
      const all = `bytes 0-${whole.length - 1}/${whole.length}`;
      for (const range of ['bytes=-99999', `BYTES=-${'9'.repeat(400)}`, 'bytes=0-1, -99999']) {
        const { status, headers, text } = await get(css, { range });
        expect([status, headers['content-range'], text], range).toEqual([206, all, whole]);
      }
      expect((await get(css, { range: 'bytes=-0' })).status).toBe(416);
      for (const ignored of [
        { method: 'HEAD', range: 'bytes=0-3' },
        { method: 'HEAD', range: 'bytes=99999-' },
        { range: 'lines=0-3' },
      ]) {
        const { status, headers } = await get(css, { ...ignored, 'accept-encoding': 'br' });
        expect([status, headers['content-encoding']]).toEqual([200, 'br']);
      }
      for (const [wanted, status] of [
        [`"x", ${plain.etag}`, 200],
        ['*', 200],
        [`W/${plain.etag}`, 412],
      ]) {
        expect((await get(css, { 'if-match': wanted })).status, wanted).toBe(status);
      }
      for (const [method, expected] of Object.entries({ OPTIONS: 204, TRACE: 405, POST: 405 })) {
        const { status, headers } = await get(css, { method });
        expect([status, headers.allow], method).toEqual([expected, 'GET, HEAD, OPTIONS']);
      }
      expect((await get('*', { method: 'OPTIONS' })).status).toBe(204);
    });
  });
}

test.describe('rendering', () => {
  let server;
  test.beforeAll(async () => {
    server = await project.serve('hub', ['start'], { SERVER: 'handler' });
  });
  const get = (path, headers) => request(server.url, path, headers);

  test('state arrives unchanged, and a placeholder outside it takes the base', async ({ page }) => {
    await page.goto(`${server.url}/?base=/cn`);
    const state = await page.evaluate(() => {
      const { map, keys, ...rest } = window['my state'];
      return { ...rest, map: [...map.get(1)], keys: JSON.stringify(keys) };
    });
    expect(state).toEqual({
      who: null,
      own: true,
      text: HOSTILE,
      [HOSTILE]: 1,
      date: new Date(5),
      map: [undefined],
      keys: '{"__proto__":{"x":1}}',
    });
    await expect(page.locator('a')).toHaveAttribute('href', '/cn/x');
  });

  test("overlapping requests see nothing of each other's", async () => {
    const visit = async (_, n) => {
      const { text } = await get(
        `/${n % 2 ? 'lazy' : ''}?who=v${n}&base=/b${n}&nonce=n${n}&wait=${(n * 7) % 30}&then=${(n * 13) % 30}`,
      );
      expect(new Set(text.match(/(?<="\/b|"v|nonce="n)\d+/g))).toEqual(new Set([String(n)]));
      expect(linked(text, 'stylesheet')).toHaveLength(1 + (n % 2));
    };
    await Promise.all(Array.from({ length: 100 }, visit));
  });

  test('named entries, statuses, headers, edited files and mistakes', async () => {
    expect((await get('/?entryName=mobile')).text).toBe('mobile mobile');
    const gone = await get('/gone');
    expect([gone.status, gone.headers['set-cookie']]).toEqual([410, ['a=1', 'b=2']]);
    expect(linked((await get('/files')).text, 'stylesheet')).toEqual([css, '/extra.css?a&#38;b']);
    for (const [path, words] of [
      ['/?entryName=mobil', /NO_ENTRY.*Did you mean "mobile"/],
      ['/?importmapMode=x', /BAD_RENDER_OPTION.*importmapMode/],
      ['/unfit', /NOT_SERIALIZABLE\] data\.list\[0\]\.run is a function/],
    ]) {
      expect((await get(path)).status).toBe(500);
      await server.waitFor(words);
    }
  });

  test('OPTIONS and TRACE get no page, and only a preflight reaches the entry', async () => {
    for (const [method, expected] of Object.entries({ OPTIONS: 204, TRACE: 405 })) {
      const { status, headers } = await get('/gone', { method });
      expect([status, headers['set-cookie']]).toEqual([expected, undefined]);
      expect(headers.allow).toMatch(/^GET, HEAD, POST.*OPTIONS$/);
    }
    const asks = { method: 'OPTIONS', 'access-control-request-method': 'PUT' };
    const { text, headers } = await get('/gone', asks);
    expect([text, headers['set-cookie']]).toEqual(['', ['a=1', 'b=2']]);
    expect((await get('/', { method: 'POST' })).text).toContain('<!doctype html>');
  });

  test('a redirect target stays text, and a path stays on this host', async () => {
    for (const [to, location] of [
      ['/café x\r\nset-cookie: a', '/caf%C3%A9%20x%0D%0Aset-cookie:%20a'],
      ['//evil.example', '/evil.example'],
      ['/\\evil.example', '/%5Cevil.example'],
      ['https://shop.example/a?b=%20', 'https://shop.example/a?b=%20'],
    ]) {
      const { status, headers } = await get(`/redirect?to=${encodeURIComponent(to)}`);
      expect([status, headers.location]).toEqual([302, location]);
    }
  });

  test('a streamed page runs before its end, and a late piece comes after its styles', async ({
    page,
  }) => {
    const response = await page.goto(`${server.url}/stream`, { waitUntil: 'commit' });
    await page.waitForFunction(() => window.started);
    await expect(page.locator('#lazy')).toHaveCount(0);
    await get('/release');
    await expect(page.locator('#lazy')).toHaveCSS('color', 'rgb(4, 5, 6)');
    expect(await response.text()).toMatch(
      /<link rel="stylesheet"[^>]+>(<link[^>]+>)*<p id="lazy">lazy<\/p><\/body><\/html>$/,
    );
  });

  test('crawlers and callers who ask get no stream', async () => {
    for (const headers of [{ 'user-agent': 'Googlebot/2.1' }, { prefer: 'esmx-complete' }]) {
      expect((await get('/stream', headers)).headers['content-length']).toBeDefined();
    }
  });

  test('a stream waits for a slow visitor, and stops when the visitor leaves', async () => {
    for (const path of ['/flood', '/stream']) {
      const [response] = await once(http.get(server.url + path), 'response');
      await get('/?wait=300');
      response.destroy();
    }
    await server.waitFor(/aborted/);
    await server.waitFor(/flooded \d+/);
    expect(Number(/flooded (\d+)/.exec(server.output)[1])).toBeLessThan(500);
  });
});

test('node dist/index.mjs starts with no source, and SIGTERM lets requests finish', async () => {
  fs.cpSync(project.path('hub/dist'), project.path('deployed/dist'), { recursive: true });
  fs.cpSync(project.path('hub/package.json'), project.path('deployed/package.json'));
  const server = await startServer(['deployed/dist/index.mjs'], project.root, {
    SERVER: 'handler',
  });
  await fetch(server.url);
  const slow = fetch(`${server.url}/last?then=300`);
  await server.waitFor(/holding/);
  const exited = server.stop();
  expect(await (await slow).text()).toContain('</html>');
  expect(await exited).toBe(0);
});

test('postBuild writes a static site that any file server can serve', async ({ page }) => {
  const files = express()
    .use(express.static(project.path('hub/dist/static')))
    .listen(0, '127.0.0.1');
  await once(files, 'listening');
  await page.goto(`http://127.0.0.1:${files.address().port}/lazy.html`);
  await page.waitForFunction(() => window.started);
  await expect(page.locator('#lazy')).toHaveCSS('color', 'rgb(4, 5, 6)');
  await page.waitForLoadState('networkidle');
  files.close();

  const { about, manifests, map, paths } = JSON.parse(project.read('hub/dist/facts.json'));
  expect(about).toEqual(['hub', '/hub/', 'build', true, '1.0.0']);
  expect(manifests).toEqual([['hub', 'server']]);
  expect(paths).toEqual([
    [map.imports['hub/lazy'], expect.stringMatching(/^\/hub\/runtime\./)],
    null,
  ]);
});
