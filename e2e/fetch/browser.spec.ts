import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { bundle } from '../support/bundle.ts';

let output: string;
let sources: string[];
let servers: Server[];
let site: string;
let other: string;
let seen: string[];

const answer: RequestListener = async (req, res) => {
  const path = req.url;
  seen.push(path);
  const count = seen.filter((earlier) => earlier === path).length;
  const json = (value, headers = {}) => res.writeHead(200, headers).end(JSON.stringify(value));
  if (path.endsWith('.mjs')) {
    res.setHeader('content-type', 'text/javascript');
    return res.end(await readFile(join(output, 'web', path)));
  }
  res.setHeader('access-control-allow-origin', site);
  res.setHeader('access-control-allow-credentials', 'true');
  switch (path) {
    case '/':
      res.setHeader('content-security-policy', "script-src 'nonce-n'");
      res.setHeader('set-cookie', 'id=1; HttpOnly');
      return res.end(`<!doctype html><script type="module" nonce="n">
        import { createFetch } from '/main.mjs';
        window.createFetch = createFetch;
        window.api = createFetch({ baseURL: '/api', retry: { delay: 1 } });
        window.data = (call) => call.then((reply) => reply.data, (error) => error.code);
      </script>`);
    case '/api/echo':
      return json([req.headers['content-type']?.split(';')[0], await text(req)]);
    case '/api/me':
      return json(req.headers.cookie ?? 'nobody', {
        'cache-control': 'max-age=600',
        vary: 'cookie',
      });
    case '/api/sign-in':
      return res.writeHead(204, { 'set-cookie': 'id=2; HttpOnly; Path=/' }).end();
    case '/api/busy':
      return count === 1 ? res.writeHead(429).end() : json(count);
    case '/api/moved':
      return res.writeHead(302, { location: '/api/me' }).end();
    case '/api/cut':
      return res.writeHead(200, { 'content-length': 9 }).write('1', () => res.destroy());
    case '/api/slow':
      return res.write(' ');
    default:
      return res.writeHead(500).end();
  }
};

test.beforeAll(async () => {
  output = await mkdtemp(join(tmpdir(), 'esmx-fetch-'));
  const build = (target: 'web' | 'node') =>
    bundle({
      mode: 'production',
      target,
      entry: '@esmx/fetch',
      output: { path: join(output, target) },
    });
  [sources] = await Promise.all([build('web'), build('node')]);
  servers = [createServer(answer), createServer(answer)];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  [site, other] = servers.map(
    (server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  );
});

test.afterAll(async () => {
  for (const server of servers ?? []) server.close().closeAllConnections();
  await rm(output, { recursive: true, force: true });
});

test.beforeEach(async ({ page }) => {
  seen = [];
  await page.goto(site);
});

test('the browser bundle holds no Node code, and axios comes with the first call', async ({
  page,
}) => {
  const nodeOnly = /fetch.dist.node|cachedir|cli-progress|http-cache-semantics|follow-redirects/;
  expect(sources.filter((file) => file.endsWith('.js') && nodeOnly.test(file))).toEqual([]);
  expect(await readFile(join(output, 'web/main.mjs'), 'utf8')).not.toContain('ERR_BAD_REQUEST');
  const scripts = () => seen.filter((path) => path.endsWith('.mjs'));
  expect(scripts()).toEqual(['/main.mjs']);
  expect(await page.evaluate("data(api.get('/me'))")).toBe('id=1');
  expect(await readFile(join(output, 'web', scripts()[1]), 'utf8')).toContain('ERR_BAD_REQUEST');
});

test('each kind of reply gives its data or its error', async ({ page }) => {
  const results = await page.evaluate(`Promise.all([
    api.post('/echo', { a: 'é' }), api.post('/echo', new FormData()), api.post('/echo'),
    api.get('/busy'), api.get('/moved'), api.post('/sign-in'), api.get('/cut'), api.get('/broken'),
    api.get('/slow', { timeout: 300 }), api.get('/slow', { signal: AbortSignal.timeout(50) }),
    api.download('/me', 'file'),
  ].map(data))`);
  expect(results).toEqual([
    ['application/json', '{"a":"é"}'],
    ['multipart/form-data', expect.any(String)],
    [null, ''],
    2,
    expect.stringMatching(/^id=/),
    undefined,
    'NETWORK',
    'HTTP',
    'TIMEOUT',
    'ABORTED',
    'INVALID',
  ]);
});

test('reads are joined and cached, and the cache notices a new cookie', async ({ page }) => {
  const requests = () => seen.filter((path) => path === '/api/me').length;
  await page.evaluate("Promise.all([1, 2].map(() => data(api.get('/me', { cache: false }))))");
  expect(requests()).toBe(1);
  for (let i = 0; i < 2; i++) expect(await page.evaluate("data(api.get('/me'))")).toBe('id=1');
  expect(requests()).toBe(2);
  await page.evaluate("data(api.post('/sign-in'))");
  expect(await page.evaluate("data(api.get('/me'))")).toBe('id=2');
});

test('another origin gets cookies only if it is listed', async ({ page }) => {
  const ask = (forwardCookies: string[]) =>
    page.evaluate(
      `data(createFetch(${JSON.stringify({ forwardCookies })}).get('${other}/api/me'))`,
    );
  expect([await ask([]), await ask([other])]).toEqual(['nobody', 'id=1']);
});

test('the server bundle calls and downloads', async () => {
  const { createFetch } = await import(pathToFileURL(join(output, 'node/main.mjs')).href);
  const api = createFetch({ baseURL: site, cache: { directory: join(output, 'cache') } });
  expect((await api.get('/api/moved')).data).toBe('nobody');
  let shown = '';
  const progress = { isTTY: true, write: (line) => (shown += line) };
  const { path } = await api.download('/api/me', join(output, 'me.json'), { progress });
  expect([await readFile(path, 'utf8'), shown]).toEqual([
    '"nobody"',
    expect.stringContaining('me.json'),
  ]);
});
