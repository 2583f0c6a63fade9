import { once } from 'node:events';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cut, failure, filesIn, folder, serve } from './server.ts';

const FRESH = { 'cache-control': 'max-age=600' };
const ago = (seconds) => new Date(Date.now() - seconds * 1000).toUTCString();
const counting = (headers) => serve((_, res, count) => res.writeHead(200, headers).end(`${count}`));

test.each([
  [FRESH, 1],
  [{ 'cache-control': 'max-age=600, must-revalidate' }, 1],
  [{ 'cache-control': 's-maxage=600' }, 1],
  [{ expires: new Date(Date.now() + 1e6).toUTCString() }, 1],
  [{ ...FRESH, age: '600' }, 2],
  [{ ...FRESH, date: ago(700) }, 2],
  [{ ...FRESH, date: ago(700), age: '1' }, 2],
  [{ ...FRESH, date: ago(-700), age: '600' }, 2],
  [{ date: ago(700), expires: ago(100) }, 2],
  [{ ...FRESH, date: ago(100), age: '100' }, 1],
  [{ ...FRESH, date: 'yesterday' }, 1],
  [{ ...FRESH, vary: '*' }, 2],
  [{ 'cache-control': 'max-age=600, No-Store' }, 2],
  [{ 'cache-control': 'max-age=600, no-cache' }, 2],
  [{ 'last-modified': new Date(0).toUTCString() }, 2],
  [{}, 2],
])('after %j the next call gets answer %i', async (headers, expected) => {
  const { api } = await counting(headers);
  await api.get('/');
  expect((await api.get('/')).data).toBe(expected);
});

test('a stale answer is confirmed by its ETag and is then fresh again', async () => {
  const { api, seen } = await serve((req, res) =>
    req.headers['if-none-match'] === '"a"'
      ? res.writeHead(304, FRESH).end()
      : res.writeHead(200, { etag: '"a"', 'cache-control': 'no-cache' }).end('[1]'),
  );
  for (let i = 0; i < 3; i++) expect(await api.get('/')).toMatchObject({ status: 200, data: [1] });
  expect(seen.map((req) => req.headers['if-none-match'])).toEqual([undefined, '"a"']);
});

test('each variant is kept', async () => {
  const { api } = await counting({ ...FRESH, vary: 'Accept-Language' });
  const ask = async (tag) => (await api.get('/', { headers: { 'accept-language': tag } })).data;
  expect([await ask('en'), await ask('no'), await ask('en'), await ask('no')]).toEqual([
    1, 2, 1, 2,
  ]);
});

test('a call can skip or refresh the cache, and a write empties it', async () => {
  const { client } = await counting(FRESH);
  const api = client({ cache: { directory: await folder() } });
  const ask = async (options?) => (await api.get('/', options)).data;
  expect([await ask(), await ask({ cache: false }), await ask()]).toEqual([1, 2, 1]);
  expect([await ask({ headers: { 'cache-control': 'no-cache' } }), await ask()]).toEqual([3, 3]);
  await api.post('/');
  expect(await ask()).toBe(5);
});

test.runIf(process.platform === 'linux')(
  "a new client finds answers in the user's cache folder",
  async () => {
    const home = await folder();
    vi.stubEnv('XDG_CACHE_HOME', home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { client } = await counting(FRESH);
    await client({ cache: true }).get('/?key=SECRET');
    expect((await client({ cache: true }).get('/?key=SECRET')).data).toBe(1);
    const [file] = await filesIn(join(home, 'esmx-fetch'));
    expect(await readFile(file, 'utf8')).not.toContain('SECRET');
  },
);

test.each([
  ['empty', () => ''],
  ['truncated', (text) => text.slice(0, -1)],
  ['altered', (text) => `${text.slice(0, -1)}9`],
])('a cache file that is %s is fetched again and mended', async (_, damage) => {
  const cache = { directory: await folder() };
  const { client } = await counting(FRESH);
  const ask = async () => (await client({ cache }).get('/')).data;
  await ask();
  const [file] = await filesIn(cache.directory);
  await writeFile(file, damage(await readFile(file, 'utf8')));
  expect([await ask(), await ask()]).toEqual([2, 2]);
});

test('a cut reply is not kept', async () => {
  const directory = await folder();
  const { api } = await serve((_, res) => cut(res), { cache: { directory } });
  expect((await failure(api.get('/'))).code).toBe('NETWORK');
  expect(await filesIn(directory)).toEqual([]);
});

test('an unusable folder gives a warning, and calls go on', async () => {
  const directory = join(await folder(), 'file');
  await writeFile(directory, '');
  const { client } = await counting(FRESH);
  const warning = once(process, 'warning');
  expect((await client({ cache: { directory } }).get('/')).data).toBe(1);
  expect((await warning)[0].message).toContain('Set cache.directory');
});

const large = () => serve((_, res) => res.writeHead(200, FRESH).end(`"${'x'.repeat(10_000)}"`));

test('memory drops the least recently used answer', async () => {
  const { client, seen } = await large();
  const api = client({ cache: { directory: false, maxMemorySize: 25_000 } });
  for (const path of 'abacab') await api.get(path);
  expect(seen.map((req) => req.url)).toEqual(['/a', '/b', '/c', '/b']);
});

test('the folder stays within its limit', async () => {
  const directory = await folder();
  const api = (await large()).client({ cache: { directory, maxDiskSize: 50_000 } });
  await Promise.all(Array.from({ length: 30 }, (_, index) => api.get(`/${index}`)));
  let total = 0;
  for (const file of await filesIn(directory)) total += (await stat(file)).size;
  expect(total).toBeGreaterThan(10_000);
  expect(total).toBeLessThanOrEqual(50_000);
});
