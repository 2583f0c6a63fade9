import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createFetch } from '@esmx/fetch';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { expect, onTestFinished, test } from 'vitest';
import { cut, failure, folder } from './server.ts';

const api = createFetch({ baseURL: '/api', retry: 0, timeout: 100_000, cache: false });

/** A visitor's request, left unanswered, to a server that has since stopped accepting. */
async function visit(listener) {
  let arrived;
  const request = new Promise((resolve) => {
    arrived = resolve;
  });
  const server = createServer((req, res) => (req.url === '/' ? arrived(req) : listener(req, res)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.closeAllConnections());
  fetch(`http://127.0.0.1:${server.address().port}`).catch(() => {});
  const req = await request;
  server.close();
  return req;
}

const FRAMEWORKS = {
  Express: () =>
    express().post('/api/echo', express.json(), (req, res) => res.json([req.body, req.ip])),
  Koa: () =>
    new Koa()
      .use(async (ctx) => {
        ctx.body = [await new Response(ctx.req).json(), ctx.ip];
      })
      .callback(),
  Hono: () =>
    getRequestListener(
      new Hono().post('/api/echo', async (c) =>
        c.json([await c.req.json(), c.env.incoming.socket.remoteAddress]),
      ).fetch,
      { overrideGlobalObjects: false },
    ),
  Fastify: async () => (await Fastify().post('/api/echo', (req) => [req.body, req.ip])).routing,
};

test.each(Object.keys(FRAMEWORKS))('%s answers its own call without accepting it', async (name) => {
  const req = await visit(await FRAMEWORKS[name]());
  expect((await api.post('/echo', { a: 'é' }, { req })).data).toEqual([{ a: 'é' }, '127.0.0.1']);
});

test('bodies larger than any buffer pass both ways, and to a file', async () => {
  const bytes = randomBytes(5 * 2 ** 20);
  const req = await visit((req, res) => (req.method === 'PUT' ? req.pipe(res) : res.end(bytes)));
  const { data } = await api.put('/', bytes, { req, responseType: 'bytes' });
  expect(bytes.equals(data)).toBe(true);
  const file = join(await folder(), 'copy');
  await api.download('/', file, { req });
  expect(bytes.equals(await readFile(file))).toBe(true);
});

test.each([0, 2 ** 24])('an abort reaches a handler that has sent %i bytes', async (size) => {
  const controller = new AbortController();
  let closed;
  const req = await visit((_, res) => {
    closed = once(res, 'close');
    if (size) res.write(Buffer.alloc(size));
    controller.abort();
  });
  expect((await failure(api.get('/', { req, signal: controller.signal }))).code).toBe('ABORTED');
  await closed;
});

test("a cut answer is an error, and the server's own refusal arrives", async () => {
  const req = await visit((_, res) => cut(res));
  expect((await failure(api.get('/', { req }))).code).toBe('NETWORK');
  const headers = { long: 'x'.repeat(20_000) };
  expect((await failure(api.get('/', { req, headers }))).status).toBe(431);
});
