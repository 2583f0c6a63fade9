import { createFetch } from '@esmx/fetch';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesIn, folder, serve, visitor } from './server.ts';

test('cookies go only to listed origins', async () => {
  const { api, client, origin, seen } = await serve((_, res) => res.end());
  await api.get('/', { req: visitor('id=1') });
  await client({ forwardCookies: [origin] }).get('/', { req: visitor('id=1') });
  expect(seen.map((req) => req.headers.cookie)).toEqual([undefined, 'id=1']);
});

test('a redirect to another origin takes no credentials along', async () => {
  const other = await serve((_, res) => res.end());
  const { client, origin } = await serve((_, res) =>
    res.writeHead(302, { location: other.origin }).end(),
  );
  const headers = { authorization: 'SECRET', 'x-key': 'SECRET' };
  await client({ headers, forwardCookies: [origin] }).get('/', { req: visitor('id=SECRET') });
  await client({ headers, forwardCookies: [other.origin] }).get('/', { req: visitor('id=1') });
  expect(JSON.stringify(other.seen.map((req) => req.headers))).not.toContain('SECRET');
  expect(other.seen[1].headers.cookie).toBe('id=1');
});

test('a relative base is the server that the visitor reached, whatever Host says', async () => {
  const other = await serve((_, res) => res.end());
  const own = createFetch({ baseURL: '/api', forwardCookies: ['self'] });
  const { api } = await serve(async (req, res) => {
    if (req.url === '/api/me') res.end(JSON.stringify(req.headers.cookie));
    else res.end(JSON.stringify((await own.get('/me', { req })).data));
  });
  const headers = { cookie: 'id=7', host: new URL(other.origin).host };
  expect((await api.get('/page', { headers })).data).toBe('id=7');
  expect(other.seen).toEqual([]);
});

test('500 overlapping visitors get their own answers, though the server calls them public', async () => {
  const delays = fc.sample(fc.nat(30), { seed: 1, numRuns: 500 });
  const directory = await folder();
  const { client, origin, seen } = await serve((req, res, count) => {
    res.setHeader('cache-control', 'public, max-age=600');
    const who = req.headers.cookie ?? req.headers['x-token'];
    setTimeout(() => res.end(JSON.stringify(who)), delays[count % 500]);
  });
  const api = client({ forwardCookies: [origin], cache: { directory }, timeout: 60_000 });
  const names = delays.map((_, index) => `id=${index}`);
  const ask = async (name: string, index: number) =>
    (await api.get('/me', index % 2 ? { req: visitor(name) } : { headers: { 'x-token': name } }))
      .data;
  expect(await Promise.all(names.map(ask))).toEqual(names);
  expect(await Promise.all(names.map(ask))).toEqual(names);
  expect(seen).toHaveLength(500);
  expect(await filesIn(directory)).toEqual([]);
});

test.each([
  { 'set-cookie': 'id=new', 'cache-control': 'public, max-age=60' },
  { 'cache-control': 'Private, max-age=60' },
])('an answer with %j is neither joined nor cached', async (headers) => {
  const { api } = await serve((_, res, count) => res.writeHead(200, headers).end(`${count}`));
  const ask = async () => (await api.get('/', { req: { headers: {} } })).data;
  expect([...(await Promise.all([ask(), ask()])), await ask()]).toEqual([1, 2, 3]);
});
