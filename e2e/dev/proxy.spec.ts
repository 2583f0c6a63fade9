import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { freePort, links, module, Project } from '../support/project.ts';

/** Answers with what it was asked, over HTTP or in one WebSocket message. */
const backend = http
  .createServer(async (req, res) => {
    if (req.url === '/api/hang-up') return req.socket.destroy();
    const { host, 'x-team': team = '' } = req.headers;
    res.end([req.method, req.url, host, team, (await req.toArray()).join('')].join(' ').trim());
  })
  .on('upgrade', ({ url, headers }, socket) => {
    const key = `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
    const accept = createHash('sha1').update(key).digest('base64');
    socket.on('error', () => {});
    socket.write(
      `HTTP/1.1 101 OK\r\nconnection: upgrade\r\nupgrade: websocket\r\nsec-websocket-accept: ${accept}\r\n\r\n`,
    );
    socket.end(Buffer.concat([Buffer.from([0x81, url.length]), Buffer.from(url)]));
  });

let project;
let host;
test.beforeAll(async () => {
  await once(backend.listen(0, '127.0.0.1').unref(), 'listening');
  host = `127.0.0.1:${backend.address().port}`;
  const down = `127.0.0.1:${await freePort()}`;
  project = new Project({
    ...module('hub', {
      options: `{ types: false, modules: { links: ${JSON.stringify(links('api-docs'))} },
        server: process.env.OWN ? async (esmx) => (await import('node:http')).createServer(esmx.handler).listen(process.env.PORT, '127.0.0.1') : undefined,
        proxy: {
          '/api': 'http://${host}',
          '^/v\\\\d/': { target: 'http://${host}/base', rewrite: (path) => path.slice(3), headers: { 'x-team': 'hub' } },
          '/both': 'http://${host}/hub',
          '/down': { target: 'http://user:secret@${down}', ws: true },
        } }`,
      files: {
        'src/entry.client.ts': `import 'api-docs/page';`,
        'src/entry.server.ts': `export default (rc) => { rc.html = 'page'; };`,
      },
    }),
    ...module('api-docs', {
      // Reading its environment gives it a process of its own, which `rewrite` then runs in.
      options: `{ types: false, modules: { exports: [{ page: './src/page.ts' }] }, proxy: {
        '/live': { target: 'ws://' + process.env.BACKEND, rewrite: (path) => path + '/feed' },
        '/both': 'http://${host}/remote',
      } }`,
      files: { 'src/page.ts': 'export default 1;' },
    }),
  });
});
test.afterAll(async () => {
  await project.remove();
  backend.close();
});

const textAt = async (url, init) => (await fetch(url, init)).text();

async function upgradeStatus(url, headers = {}) {
  const upgrade = { connection: 'upgrade', upgrade: 'websocket', 'sec-websocket-key': 'a' };
  const request = http.get(url, { headers: { ...upgrade, ...headers } });
  const [response] = await Promise.race([once(request, 'response'), once(request, 'upgrade')]);
  response.socket.destroy();
  return response.statusCode;
}

async function messageIn(page, { url }) {
  await page.goto(url);
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        new WebSocket(`ws://${location.host}/live`).onmessage = ({ data }) => resolve(data);
      }),
  );
}

test("dev sends requests on by the hub's rules and its remotes'", async ({ page }) => {
  const dev = await project.serve('hub', ['dev'], { BACKEND: host });
  const { url } = dev;
  await dev.waitFor('Ready on');
  expect(await upgradeStatus(`${url}/live`)).toBe(101);
  expect(await upgradeStatus(`${url}/live`, { origin: 'http://other.example' })).toBe(403);
  expect(await upgradeStatus(`${url}/api`)).toBe(404);
  expect(await upgradeStatus(`${url}/down`)).toBe(502);
  expect(await messageIn(page, dev)).toBe('/live/feed');

  const posted = await textAt(`${url}/api/cart?a=%20`, { method: 'POST', body: 'item' });
  expect(posted).toBe(`POST /api/cart?a=%20 ${host}  item`);
  expect(await textAt(`${url}/v2/a.json?b`)).toBe(`GET /base/a.json?b ${new URL(url).host} hub`);
  expect(await textAt(`${url}/both`)).toBe(`GET /hub/both ${host}`);
  expect(await textAt(`${url}/other`)).toBe('page');
  expect((await fetch(`${url}/api-docs/page.js`)).headers.get('content-type')).toContain('script');
  const foreign = await fetch(`${url}/api`, { headers: { origin: 'http://other.example' } });
  expect(foreign.status).toBe(403);

  for (const path of ['/down', '/api/hang-up']) {
    const response = await fetch(url + path);
    expect(response.status).toBe(502);
    expect(await response.text()).toMatch(
      /^\[PROXY_FAILED\] hub: .* http:\/\/127[\s\S]*Start that/,
    );
  }
  await dev.waitFor(/PROXY_FAILED.*ECONNREFUSED/);
  expect(dev.output).not.toContain('secret');
});

test("a remote's rules come first in a prebuilt hub, and production has none", async ({ page }) => {
  const env = { BACKEND: host, OWN: '1' };
  await project.build('hub', env);
  const dev = await project.serve('api-docs', ['dev', '--hub', '../hub'], env);
  expect(await textAt(`${dev.url}/both`)).toBe(`GET /remote/both ${host}`);
  expect(await textAt(`${dev.url}/api`)).toBe(`GET /api ${host}`);
  expect(await messageIn(page, dev)).toBe('/live/feed');
  expect(await textAt(`${(await project.serve('hub')).url}/api`)).toBe('page');
});

test('a mistaken rule is named', async () => {
  for (const [proxy, words] of [
    [{ '/api': 'localhost:8080' }, `"proxy./api" cannot be 'localhost:8080'`],
    [{ '/api': { ws: true } }, 'an object with one as its target'],
    [{ api: 'http://localhost' }, 'whose keys are paths'],
    [{ '^(': 'http://localhost' }, 'whose keys are paths'],
    [{ '/api': { target: 'http://localhost', pathRewrite: {} } }, '"proxy./api.pathRewrite"'],
  ]) {
    project.write(module('mistaken', { options: { proxy } }));
    const { code, output } = await project.run('mistaken', ['build']);
    expect([code, output]).toEqual([1, expect.stringContaining(words)]);
  }
});
