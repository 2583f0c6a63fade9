import { once } from 'node:events';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createFetch, type FetchError, type FetchOptions } from '@esmx/fetch';
import { onTestFinished } from 'vitest';

type Seen = IncomingMessage & { body: string };

/** A server for one test, and a client for it. `count` is 1 for the first request. */
export async function serve(
  answer: (req: Seen, res: ServerResponse, count: number) => unknown,
  options: FetchOptions = {},
) {
  const seen: Seen[] = [];
  const server = createServer(async (incoming, res) => {
    const req = Object.assign(incoming, { body: await text(incoming) });
    answer(req, res, seen.push(req));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const client = (more?: FetchOptions) =>
    createFetch({
      baseURL: origin,
      timeout: 50_000,
      retry: { delay: 1 },
      cache: { directory: false },
      ...options,
      ...more,
    });
  return { origin, seen, server, client, api: client() };
}

/** Promises 100 bytes, sends a few and drops the connection. */
export function cut(res: ServerResponse) {
  res.writeHead(200, { 'content-length': 100, 'cache-control': 'max-age=60' });
  res.write('[1,', () => res.destroy());
}

export const visitor = (cookie: string) => ({ headers: { cookie } });

export const failure = (call: Promise<unknown>): Promise<FetchError> =>
  call.then(
    () => Promise.reject(new Error('The call succeeded.')),
    (error) => error,
  );

export async function folder() {
  const path = await mkdtemp(join(tmpdir(), 'esmx-fetch-'));
  onTestFinished(() => rm(path, { recursive: true, force: true }));
  return path;
}

export async function filesIn(path: string) {
  const entries = await readdir(path, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((file) => join(file.parentPath, file.name));
}
