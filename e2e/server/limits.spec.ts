import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import path from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { expect } from '@playwright/test';
import { extract } from 'tar';
import { startNginx } from '../deploy/nginx.ts';
import { test } from '../support/page.ts';
import { freePort, Project, REPO, startServer } from '../support/project.ts';
import { request } from '../support/request.ts';
import { routedSite } from './routed-site.ts';

const PATIENT = { requestTimeout: 600_000 };
const HANGS = ['/hang/loader', '/hang/guard', '/hang/import'];

let project;
const servers = [];

test.beforeAll(async () => {
  project = new Project(routedSite);
  // Its postBuild renders three pages at once, which no limit may refuse.
  await project.build('hub', { LIMITS: '{"maxRenders":1}' });
});
test.afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
test.afterAll(() => project.remove());

/** A copy of the built site, with the named parts as 0.1.0 made them. */
function withOld(...parts) {
  const site = fs.mkdtempSync(project.path('site-'));
  for (const name of ['hub', 'widgets', 'router'].filter((each) => !parts.includes(each))) {
    fs.cpSync(project.path(name), path.join(site, name), { recursive: true });
  }
  extract({ file: path.join(REPO, 'e2e/promises/0.1.0.tgz'), cwd: site, sync: true }, parts);
  return path.join(site, 'hub');
}

async function serve(SERVER, limits, hub = project.path('hub')) {
  const env = { SERVER, LIMITS: JSON.stringify(limits), ESMX_DRAIN_TIMEOUT: '0' };
  const server = await startServer(['dist/index.mjs'], hub, env);
  servers.push(server);
  const get = (url, headers) => request(server.url, url, headers);
  // On a busy machine, loading the code may itself outlast a short deadline.
  if (SERVER !== 'http2') await expect.poll(async () => (await get('/')).status).toBe(200);
  const waiting = (count) =>
    expect.poll(async () => (await get('/api/waiting')).text).toBe(`${count}`);
  return Object.assign(server, { get, waiting });
}

test.describe('the deadline', () => {
  for (const kind of ['handler', 'render']) {
    test(`by ${kind}: what never ends gets a 504 and a line in the log`, async () => {
      const server = await serve(kind, { requestTimeout: 1500 });
      const [entry, ...pages] = await Promise.all(
        ['/hang/entry', ...HANGS].map((url) => server.get(url)),
      );
      for (const { status, text } of pages) {
        expect(status).toBe(504);
        expect(text).toMatch(/<nav>.*Shell.*Status 504.*<\/html>$/s);
      }
      for (const url of HANGS) await server.waitFor(`for ${url} was not ready after 1500 ms`);
      await server.waitFor('aborted /hang/loader');

      expect([entry.status, entry.text]).toEqual([504, 'Gateway Timeout\n']);
      await server.waitFor(/GET "\/hang\/entry" failed:\s+\[REQUEST_TIMEOUT\].*1500 ms/);
      if (kind === 'handler') await server.waitFor('aborted /hang/entry');
    });
  }

  test('its error view hydrates, and can try again', async ({ page, complaints }) => {
    const server = await serve('handler', { requestTimeout: 1500 });
    for (const [url, heading] of [
      ['/hang/loader', 'Loaded'],
      ['/hang/guard', 'Guarded'],
    ]) {
      await page.goto(server.url + url);
      await page.waitForFunction(() => window.started);
      await page.getByRole('button', { name: 'Status 504' }).click();
      await expect(page.locator('h1')).toHaveText(heading);
      expect(complaints.splice(0)).toEqual([expect.stringContaining('504')]);
    }
  });

  test("under the router of 0.1.0, today's core answers a plain 504", async () => {
    const server = await serve('handler', { requestTimeout: 1500 }, withOld('router'));
    for (const { status, text } of await Promise.all(HANGS.map((url) => server.get(url)))) {
      expect([status, text]).toEqual([504, 'Gateway Timeout\n']);
    }
    await server.waitFor(/GET "\/hang\/guard" failed/);
  });

  test("under the core of 0.1.0, today's router keeps a deadline of its own", async () => {
    const server = await serve('handler', {}, withOld('node_modules'));
    const { status, text, headers } = await server.get('/hang/loader');
    expect([status, headers['cache-control']]).toEqual([504, undefined]);
    expect(text).toMatch(/Shell.*Status 504/s);
    await server.waitFor('not ready after 10000 ms');
  });
});

test.describe('overload', () => {
  for (const kind of ['handler', 'render']) {
    test(`by ${kind}: past the bound pages get a 503, and nothing else does`, async () => {
      const server = await serve(kind, { ...PATIENT, maxRenders: 10 });
      const [, script] = /<script type="module" src="([^"]+)"/.exec((await server.get('/')).text);
      const times = (count, url) => Array.from({ length: count }, () => server.get(url));
      const statusOf = async (url) => (await server.get(url)).status;

      const held = [...times(4, '/gate/shut'), ...times(4, '/gate/own')];
      await server.waiting(8);
      for (const { status, headers } of await Promise.all(times(20, '/gate/free'))) {
        expect([status, headers['retry-after'], headers['cache-control']]).toEqual([
          503,
          '1',
          'no-store',
        ]);
      }
      await server.waitFor(/OVERLOADED\] 8 pages are in progress, 8 of them under "\/gate"/);
      expect(server.output.match(/OVERLOADED/g).length).toBeLessThan(20);
      // One section cannot take the last places.
      expect(await statusOf('/')).toBe(200);

      held.push(...times(2, '/other'));
      await server.waiting(10);
      expect(await statusOf('/')).toBe(503);
      for (const url of ['/__esmx/live', '/__esmx/ready', script, '/api/open']) {
        expect(await statusOf(url), url).toBe(200);
      }
      const pages = await Promise.all(held);
      expect(pages.map(({ status }) => status)).toEqual(Array(10).fill(200));
      expect(await statusOf('/gate/free')).toBe(200);
    });
  }

  /** Stopped, the server finds all of them in the kernel at once, however slowly they are sent. */
  async function askAtOnce(server, urls, leaving) {
    const { port } = new URL(server.url);
    server.child.kill('SIGSTOP');
    const sockets = [];
    for (const url of urls) {
      const socket = net.connect(port, '127.0.0.1').on('error', () => {});
      await new Promise((sent) => socket.write(`GET ${url} HTTP/1.0\r\n\r\n`, sent));
      if (url === leaving) await once(socket.destroy(), 'close');
      sockets.push(socket);
    }
    server.child.kill('SIGCONT');
    return sockets;
  }

  test('pages that keep the process busy make way for newcomers, and count as they wait', async () => {
    const server = await serve('handler', { ...PATIENT, maxRenders: 50 });
    // The second crowd finds the places that the first has given back.
    for (let crowd = 0; crowd < 2; crowd++) {
      const sockets = await askAtOnce(server, [...Array(120).fill('/busy'), '/__esmx/live']);
      const statuses = (await Promise.all(sockets.map(textOf))).map((text) => text.slice(9, 12));
      expect(statuses.slice(0, 40)).toEqual(Array(40).fill('200'));
      // A page that ends meanwhile frees a place for whichever comes next.
      expect(statuses.filter((status) => status === '503').length).toBeGreaterThanOrEqual(20);
      expect(statuses.at(-1)).toBe('200');
    }
  });

  for (const kind of ['handler', 'render']) {
    test(`by ${kind}: a page whose visitor leaves while it waits is not rendered`, async () => {
      const server = await serve(kind, PATIENT);
      const sockets = await askAtOnce(server, [...Array(60).fill('/busy'), '/busy/count'], '/busy');
      // Pages take their turns in order, so this one is the last.
      const [, count] = /Rendered (\d+)/.exec(await textOf(sockets.at(-1)));
      expect(Number(count)).toBeLessThan(50);
    });
  }

  test('a bound that would refuse everything is an error', async () => {
    await expect(serve('handler', { maxRenders: 0, requestTimeout: '10s' })).rejects.toThrow(
      /"maxRenders" cannot be 0.*"requestTimeout" cannot be '10s'/s,
    );
  });

  test("a page's call to its own server is not refused, even if that renders", async () => {
    const server = await serve('handler', { ...PATIENT, maxRenders: 1 });
    const page = server.get('/gate/own');
    await server.waiting(1);
    expect((await server.get('/api/fragment')).status).toBe(503);
    await server.get('/api/open');
    expect((await page).text).toContain('<h1>Fragment</h1>');
  });

  test('a place is held while a page streams, and comes free however the page ends', async () => {
    const server = await serve('handler', { ...PATIENT, maxRenders: 1 });
    const status = async () => (await server.get('/')).status;
    for (const end of [() => server.get('/api/open'), (response) => response.destroy()]) {
      const [response] = await once(http.get(`${server.url}/late`), 'response');
      expect(await status()).toBe(503);
      await end(response.resume());
      await expect.poll(status).toBe(200);
    }
    expect((await server.get('/cached?name=a%20b')).status).toBe(500);
    expect(await status()).toBe(200);

    const hasty = await serve('handler', { requestTimeout: 1500, maxRenders: 1 });
    expect((await hasty.get('/hang/entry')).status).toBe(504);
    expect((await hasty.get('/')).status).toBe(200);
  });
});

test('a loader sets a cookie and redirects to a guarded page, which loads once', async ({
  page,
}) => {
  const server = await serve('handler', PATIENT);
  const { status, headers, text } = await server.get('/enter');
  expect([status, headers.location, headers['set-cookie']]).toEqual([
    302,
    '/account',
    ['user=ann'],
  ]);
  expect(text).toContain('<div id="app"></div>');
  await page.goto(`${server.url}/enter`);
  await expect(page.locator('h1')).toHaveText('Account');
  await server.stop();
  expect(server.output.match(/account loaded/g)).toHaveLength(1);
});

for (const kind of ['handler', 'render']) {
  test(`by ${kind}: a page is private unless the app speaks of caching`, async () => {
    const server = await serve(kind, PATIENT);
    const cachingOf = async (url) => (await server.get(url)).headers['cache-control'];
    for (const url of ['/', '/nothing', '/enter']) {
      expect(await cachingOf(url), url).toBe('private, no-cache');
    }
    expect(await cachingOf('/cached?name=Cache-Control&value=max-age%3D9')).toBe('max-age=9');
    expect(await cachingOf('/cached?name=Expires&value=0')).toBeUndefined();
  });
}

/** Asks for the streamed page in gzip, and lets its last part go only once the shell has come. */
async function expectShellFirst(server, origin) {
  const headers = { 'accept-encoding': 'gzip' };
  const [response] = await once(http.get(`${origin}/late`, { headers }), 'response');
  expect(response.headers['content-encoding']).toBe('gzip');
  expect(response.headers.vary).toMatch(/(?=.*User-Agent, Prefer)(?=.*Accept-Encoding)/);
  let html = '';
  response.pipe(createGunzip()).on('data', (piece) => {
    html += piece;
  });
  await expect.poll(() => html).toContain('Loading');
  await server.get('/api/open');
  await expect.poll(() => html).toMatch(/<h1>opened<\/h1>.*<\/html>$/s);
}

test("under Express's compression the shell comes first", async () => {
  const server = await serve('express', PATIENT);
  await expectShellFirst(server, server.url);
});

test("the example's nginx compresses pages, and passes the shell on first", async () => {
  const server = await serve('handler', PATIENT);
  const { port } = new URL(server.url);
  const ports = { 3001: port, 3002: port, 8080: await freePort(), 8081: await freePort() };
  project.write({ 'store/store.json': {} });
  servers.push(await startNginx(project.root, ports));
  await expectShellFirst(server, `http://127.0.0.1:${ports[8080]}`);
});

test('Vary names what a page depends on, beside what the app has named', async () => {
  const server = await serve('handler', PATIENT);
  const varyOf = async (url, headers) => (await server.get(url, headers)).headers.vary;
  expect(await varyOf('/')).toBeUndefined();
  expect(await varyOf('/', { 'user-agent': 'Googlebot/2.1' })).toBe('User-Agent, Prefer');
  expect(await varyOf('/cached?name=Vary&value=Cookie', { prefer: 'esmx-complete' })).toBe(
    'Cookie, User-Agent, Prefer',
  );
});

test('on HTTP/2, loaders stop when the visitor leaves, and only then', async () => {
  const server = await serve('http2', PATIENT);
  const connect = () => http2.connect(server.url).on('error', () => {});
  const ask = (client, url, method = 'GET') =>
    client.request({ ':path': url, ':method': method }).on('error', () => {});

  const client = connect();
  await textOf(ask(client, '/gate/free'));
  const whole = textOf(ask(client, '/late?stays'));
  await server.waitFor('waiting /late?stays');
  await textOf(ask(client, '/api/open'));
  expect(await whole).toMatch(/opened.*<\/html>$/s);

  const leaves = {
    reset: (stream) => stream.close(http2.constants.NGHTTP2_CANCEL),
    gone: (_stream, own) => own.destroy(),
  };
  for (const [how, leave] of Object.entries(leaves)) {
    for (const [page, method] of [['/hang/loader'], ['/hang/loader', 'HEAD'], ['/late']]) {
      const [own, url] = [connect(), `${page}?${how}${method ?? ''}`];
      const stream = ask(own, url, method);
      await server.waitFor(`waiting ${url}\n`);
      if (page === '/late') await once(stream, 'data');
      leave(stream, own);
      await server.waitFor(`aborted ${url}\n`);
      own.destroy();
    }
  }
  await textOf(ask(client, '/api/open'));
  client.destroy();
  await server.stop();
  expect(server.output).not.toMatch(/aborted \/gate|failed|Error/);
});

for (const name of ['own', 'linked']) {
  test(`"Try again" shows a lazy widget (${name}) whose file failed`, async ({
    page,
    complaints,
  }) => {
    const server = await serve('handler', PATIENT);
    let loads = 0;
    let fails: () => boolean;
    page.on('request', (each) => each.isNavigationRequest() && loads++);
    await page.route('**/*.js', async (route) => {
      const response = await route.fetch();
      const isWidget = (await response.text()).includes(`${name} widget`);
      await (isWidget && fails() ? route.abort() : route.fulfill({ response }));
    });
    const retry = page.getByText('Try again');

    // A file that fails for as long as its document lives takes one new document.
    fails = () => loads < 2;
    await page.goto(`${server.url}/widget/${name}`);
    await retry.click();
    await expect(page.locator('output')).toHaveText(`${name} widget`);
    expect(loads).toBe(2);

    // One that fails once takes none, where the browser asks for it again.
    fails = () => true;
    await page.reload();
    await expect(retry).toBeVisible();
    fails = () => false;
    const [, url] = /imported module: (\S+)/.exec(complaints.splice(0).join(' '));
    const asksAgain = await page.evaluate(
      (url) =>
        import(url).then(
          () => true,
          () => false,
        ),
      url,
    );
    await retry.click();
    await expect(page.locator('output')).toHaveText(`${name} widget`);
    expect(loads).toBe(asksAgain ? 3 : 4);
    complaints.length = 0;
  });
}
