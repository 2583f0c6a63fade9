import { once } from 'node:events';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { createFetch, isFetchError } from '@esmx/fetch';
import { describe, expect, test, vi } from 'vitest';
import { cut, failure, serve, visitor } from './server.ts';

describe('requests', () => {
  test.each([
    ['/api', '/items', '/api/items'],
    ['/api/', 'items?a=%20', '/api/items?a=%20'],
    ['/api', '', '/api'],
    ['/api', '/', '/api/'],
    ['/api', '?a=1', '/api?a=1'],
    ['', '/é:x#top', '/%C3%A9:x'],
  ])('base %j and %j give %s', async (base, path, expected) => {
    const { client, origin, seen } = await serve((_, res) => res.end());
    await client({ baseURL: origin + base }).get(path);
    expect(seen[0].url).toBe(expected);
  });

  test('a query stays text', async () => {
    const { api, seen } = await serve((_, res) => res.end());
    await api.get('/?a=1', { query: { b: ['x&y', 2], c: undefined, d: false } });
    expect(seen[0].url).toBe('/?a=1&b=x%26y&b=2&d=false');
  });

  test('a URL cannot leave the base', async () => {
    const other = await serve((_, res) => res.end());
    const { client, origin, seen } = await serve((_, res) => res.end());
    const api = client({ baseURL: `${origin}/api` });
    for (const url of [other.origin, other.origin.slice(5), '/../a', '/%2e%2e/a', '/../api2']) {
      expect((await failure(api.get(url))).message).toMatch(/outside the baseURL/);
    }
    expect([...seen, ...other.seen]).toEqual([]);
  });

  test.each([
    [{ a: 'é' }, '{"a":"é"}', 'application/json'],
    ['é', 'é', 'text/plain;charset=utf-8'],
    [new URLSearchParams({ a: '1' }), 'a=1', 'application/x-www-form-urlencoded'],
    [Buffer.from('abcd').subarray(1, 3), 'bc', 'application/octet-stream'],
    [new Blob(['x'], { type: 'text/csv' }), 'x', 'text/csv'],
    [undefined, '', undefined],
  ])('sends body %#', async (body, sent, type) => {
    const { api, seen } = await serve((_, res) => res.end());
    await api.post('/', body);
    expect([seen[0].body, seen[0].headers['content-type']]).toEqual([sent, type]);
  });

  test('sends FormData', async () => {
    const { api, seen } = await serve((_, res) => res.end());
    const form = new FormData();
    form.set('a', 'b');
    await api.post('/', form);
    const headers = { 'content-type': seen[0].headers['content-type'] };
    expect((await new Response(seen[0].body, { headers }).formData()).get('a')).toBe('b');
  });

  test('bad input is refused with its cause, and nothing is sent', async () => {
    const { api, seen } = await serve((_, res) => res.end());
    const refusals = [
      [() => api.get('/', { headers: { a: 'b\r\nc: d' } }), /header "a"/],
      [() => api.get('/', { timeout: Number.NaN }), /timeout must be a number/],
      [() => api.post('/', { n: 1n }), /cannot be sent as JSON/],
      [() => api.request('/', { body: {} }), /GET takes no body/],
      [() => createFetch().get('/items'), /Pass the visitor's request/],
      [() => createFetch().get('data:,1'), /not an http or https URL/],
      [async () => createFetch({ forwardCookies: ['example.com'] }), /takes 'self' and origins/],
    ] as const;
    for (const [call, message] of refusals) {
      expect(await failure(call())).toMatchObject({
        code: 'INVALID',
        message: expect.stringMatching(message),
      });
    }
    expect(seen).toEqual([]);
  });
});

describe('replies', () => {
  test.each([200, 204])('an empty %i has no data', async (status) => {
    const { api } = await serve((_, res) => res.writeHead(status).end());
    expect(await api.get('/')).toMatchObject({ status, data: undefined });
  });

  test('compressed JSON with a byte-order mark reads like clean JSON', async () => {
    const { api } = await serve((_, res) =>
      res.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('\uFEFF[1]\r\n')),
    );
    expect((await api.get('/')).data).toEqual([1]);
  });

  describe.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['BR', brotliCompressSync],
  ])('in %s (%#)', (encoding, compress) => {
    const text = Array.from({ length: 3000 }, (_, n) => n * n).join();
    const whole = compress(text);
    const headers = { 'content-encoding': encoding, 'cache-control': 'max-age=600' };
    const asText = { responseType: 'text', retry: 0 };

    test.each([1, 5, whole.length >> 1])(
      'a body that lacks its last %i bytes is an error, and is not kept',
      async (lost) => {
        const { api } = await serve((_, res, count) =>
          res.writeHead(200, headers).end(count === 1 ? whole.subarray(0, -lost) : whole),
        );
        expect((await failure(api.get('/', asText))).code).toBe('NETWORK');
        const again = await api.get('/', asText);
        expect([again.data, again.headers.get('content-encoding')]).toEqual([text, null]);
      },
    );

    test('no body is no error, and the size limit counts decoded bytes', async () => {
      const { api, client } = await serve((_, res) => res.writeHead(200, headers).end(whole));
      expect((await api.head('/')).status).toBe(200);
      const small = client({ maxResponseSize: text.length - 1 });
      expect((await failure(small.get('/', asText))).code).toBe('TOO_LARGE');
      const unlimited = client({ maxResponseSize: Number.MAX_SAFE_INTEGER });
      expect((await unlimited.get('/', asText)).data).toBe(text);
    });
  });

  test('what is not JSON is an error, unless text or bytes are asked for', async () => {
    const { api } = await serve((_, res) => res.end('<p>'));
    expect(await failure(api.get('/'))).toMatchObject({ code: 'PARSE', response: { data: '<p>' } });
    expect((await api.get('/', { responseType: 'text' })).data).toBe('<p>');
    expect((await api.get('/', { responseType: 'bytes' })).data).toEqual(
      Uint8Array.of(60, 112, 62),
    );
  });

  test('a 404 is an error with its body, and is not retried', async () => {
    const { api, seen } = await serve((_, res) => res.writeHead(404).end('{"why":"gone"}'));
    const error = await failure(api.get('/'));
    expect([isFetchError(error, 'HTTP'), isFetchError(error, 'PARSE')]).toEqual([true, false]);
    expect([error.status, error.response.data, seen.length]).toEqual([404, { why: 'gone' }, 1]);
  });

  test('a reply over the limit is refused', async () => {
    const { api } = await serve((_, res) => res.end('1'.repeat(11)), { maxResponseSize: 10 });
    expect((await failure(api.get('/'))).code).toBe('TOO_LARGE');
  });

  test('a reply that trickles for ever times out, and its connection is closed', async () => {
    let closed: Promise<unknown> | undefined;
    const { api } = await serve((_, res) => {
      const drip = setInterval(() => res.write(' '), 10);
      closed = once(res, 'close').then(() => clearInterval(drip));
    });
    expect((await failure(api.get('/', { timeout: 500 }))).code).toBe('TIMEOUT');
    await closed;
  });

  test('a logged error shows no cookie, token or query', async () => {
    const { client, origin } = await serve((_, res) => cut(res));
    const api = client({ forwardCookies: [origin], headers: { authorization: 'SECRET' } });
    const error = await failure(api.get('/?k=SECRET', { req: visitor('a=SECRET') }));
    expect(error.code).toBe('NETWORK');
    expect(inspect(error, { depth: 10 })).not.toContain('SECRET');
  });
});

describe('retries', () => {
  test('a cut reply and a 500 are tried again', async () => {
    const { api } = await serve((_, res, count) =>
      count === 1 ? cut(res) : res.writeHead(count === 2 ? 500 : 200).end('3'),
    );
    expect((await api.get('/')).data).toBe(3);
  });

  test.each([
    ['GET', undefined, 3],
    ['PUT', 4, 5],
    ['DELETE', 0, 1],
    ['POST', 4, 1],
    ['PATCH', 4, 1],
  ])('%s with retry %s is sent %i times', async (method, retry, times) => {
    const { api, seen } = await serve((_, res) => res.writeHead(500).end());
    expect((await failure(api.request('/', { method, retry }))).status).toBe(500);
    expect(seen).toHaveLength(times);
  });

  test.each([
    ['seconds', { 'retry-after': '1' }],
    ['a date', { date: new Date(0).toUTCString(), 'retry-after': new Date(1000).toUTCString() }],
  ])('Retry-After as %s is waited for', async (_, headers) => {
    const times: number[] = [];
    const { api } = await serve((_, res, count) => {
      times.push(performance.now());
      res.writeHead(count === 1 ? 429 : 200, headers).end();
    });
    await api.get('/');
    expect(times[1] - times[0]).toBeGreaterThan(990);
  });

  test('a Retry-After past maxDelay or the timeout ends the call with the 429', async () => {
    const { api, seen } = await serve((_, res) => res.writeHead(429, { 'retry-after': 60 }).end());
    expect((await failure(api.get('/', { timeout: 1e6 }))).status).toBe(429);
    expect((await failure(api.get('/', { retry: { maxDelay: 1e6 } }))).status).toBe(429);
    expect(seen).toHaveLength(2);
  });
});

describe('calls in flight', () => {
  test('identical reads share a request but not their data; writes are never joined', async () => {
    const { api, seen } = await serve((_, res) => res.end('{}'));
    const [a, b] = await Promise.all([api.get('/'), api.get('/')]);
    expect([seen.length, a.data === b.data]).toEqual([1, false]);
    await Promise.all([api.post('/'), api.post('/')]);
    expect(seen).toHaveLength(3);
  });

  test('a request is dropped only when its last caller leaves', async () => {
    const held = [];
    const { api } = await serve((_, res) => held.push(res));
    const leaver = new AbortController();
    const [left, stayed] = [failure(api.get('/', { signal: leaver.signal })), api.get('/')];
    await vi.waitUntil(() => held[0], 100_000);
    leaver.abort('bye');
    expect(await left).toMatchObject({ code: 'ABORTED', cause: 'bye' });
    held[0].end('1');
    expect((await stayed).data).toBe(1);

    const last = new AbortController();
    const alone = failure(api.get('/', { signal: last.signal }));
    const closed = once(await vi.waitUntil(() => held[1], 100_000), 'close');
    last.abort();
    await closed;
    expect((await alone).code).toBe('ABORTED');
    expect((await failure(api.get('/', { signal: last.signal }))).code).toBe('ABORTED');
    expect(held).toHaveLength(2);
  });

  test('a read after a write neither joins nor is cached from one before it', async () => {
    let release: (() => void) | undefined;
    const { api } = await serve((_, res, count) => {
      const answer = () => res.writeHead(200, { 'cache-control': 'max-age=60' }).end(`${count}`);
      if (count === 1) release = answer;
      else answer();
    });
    const early = api.get('/');
    await vi.waitUntil(() => release, 100_000);
    await api.put('/');
    expect((await api.get('/')).data).toBe(3);
    release();
    expect([(await early).data, (await api.get('/')).data]).toEqual([1, 3]);
  });
});

describe('redirects', () => {
  test.each([
    [301, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', '1'],
  ])('a %i turns a POST into a %s', async (status, method, body) => {
    const { api, seen } = await serve((req, res) =>
      req.url === '/' ? res.writeHead(status, { location: 'next' }).end() : res.end('2'),
    );
    expect((await api.post('/', 1)).data).toBe(2);
    expect([seen[1].method, seen[1].url, seen[1].body]).toEqual([method, '/next', body]);
  });

  test.each(['/', 'data:,1'])('one to %s is an error', async (location) => {
    const { api } = await serve((_, res) => res.writeHead(302, { location }).end());
    expect((await failure(api.get('/'))).code).toBe('REDIRECT');
  });
});
