import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { cut, failure, filesIn, folder, serve } from './server.ts';

const CONTENT = 'x'.repeat(1_000_000);
const hash = (algorithm, text) =>
  `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
const progress = false;

function recorder(isTTY: boolean) {
  const output = {
    isTTY,
    columns: 80,
    text: '',
    write(text: string) {
      output.text += text;
    },
  };
  return output;
}

test('a download survives a 429, a cut and a redirect, and is not repeated', async () => {
  const { api, seen } = await serve((req, res, count) => {
    if (count === 1) return res.writeHead(429).end('later');
    if (count === 2) return cut(res);
    return req.url === '/' ? res.writeHead(302, { location: '/b' }).end() : res.end(CONTENT);
  });
  const path = join(await folder(), 'new földer', 'a.bin');
  const integrity = hash('sha512', CONTENT);
  for (let i = 0; i < 2; i++) {
    expect(await api.download('/', path, { integrity, progress })).toEqual({
      path,
      size: 1e6,
      integrity,
    });
  }
  expect(await readFile(path, 'utf8')).toBe(CONTENT);
  expect([await filesIn(dirname(path)), seen.length]).toEqual([[path], 4]);
});

test('an empty reply is an empty file', async () => {
  const { api } = await serve((_, res) => res.end());
  const { path, integrity } = await api.download('/', join(await folder(), 'a'), { progress });
  expect([await readFile(path, 'utf8'), integrity]).toEqual(['', hash('sha256', '')]);
});

test.each([
  ['NETWORK', cut, {}],
  ['NETWORK', (res) => res.write('chunked', () => res.destroy()), {}],
  ['HTTP', (res) => res.writeHead(500).end('sorry'), {}],
  ['TIMEOUT', (res) => res.write('then silence'), { timeout: 200, retry: 0 }],
  ['TIMEOUT', () => {}, { timeout: 100 }],
  ['INTEGRITY', (res) => res.end('other'), { integrity: hash('sha256', CONTENT) }],
  ['INVALID', (res) => res.end(), { integrity: 'md5-abc' }],
])('after %s (%#) the old file is whole and alone', async (code, answer, options) => {
  const { api } = await serve((_, res) => answer(res));
  const path = join(await folder(), 'a');
  await writeFile(path, 'old');
  expect((await failure(api.download('/', path, { progress, ...options }))).code).toBe(code);
  expect([await filesIn(dirname(path)), await readFile(path, 'utf8')]).toEqual([[path], 'old']);
});

test('an abort half way leaves nothing', async () => {
  const { api } = await serve((_, res) => res.write('half'));
  const directory = await folder();
  const controller = new AbortController();
  const error = failure(
    api.download('/', join(directory, 'a'), { progress, signal: controller.signal }),
  );
  await vi.waitUntil(async () => (await filesIn(directory)).length, 100_000);
  controller.abort();
  expect([(await error).code, await filesIn(directory)]).toEqual(['ABORTED', []]);
});

test('a path that cannot be written is named', async () => {
  const { api } = await serve((_, res) => res.end('1'));
  const file = join(await folder(), 'file');
  await writeFile(file, '');
  const error = await failure(api.download('/', join(file, 'a'), { progress }));
  expect([error.code, error.message]).toEqual(['FILE', expect.stringContaining(file)]);
});

test('without a terminal, progress is a few plain lines', async () => {
  const { api } = await serve((_, res) => res.end(CONTENT));
  const output = recorder(false);
  await api.download('/', join(await folder(), 'a.bin'), { progress: output });
  expect(output.text).toMatch(
    /^a\.bin: downloading\n(a\.bin: \d\d% of 1\.0 MB\n){3}a\.bin: received 1\.0 MB\n$/,
  );
});

test('on a terminal, each download has a bar', async () => {
  const { api } = await serve((_, res) => res.end(CONTENT));
  const [output, directory] = [recorder(true), await folder()];
  await Promise.all(
    ['a', 'b'].map((name) => api.download('/', join(directory, name), { progress: output })),
  );
  expect(output.text).toMatch(/█{40} 100% of 1\.0 MB {2}a/);
  expect(output.text).toMatch(/█{40} 100% of 1\.0 MB {2}b/);
});
