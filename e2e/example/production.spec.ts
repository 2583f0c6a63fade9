import { expect } from '@playwright/test';
import { linked } from '../support/page.ts';
import { sessionOf, site, test } from './site.ts';
import { exampleSuite } from './suite.ts';

exampleSuite('start');

test("the modules' files are public and immutable, though pages are private", async ({
  request,
}) => {
  const [script] = linked(await (await request.get('/vue2')).text(), 'modulepreload');
  expect((await request.get(script)).headers()['cache-control']).toMatch(/^public.*immutable/);
});

test('another hub knows a visitor if it has the same secret, and only then', async () => {
  const headers = { cookie: await sessionOf('demo') };
  for (const [SHOP_COOKIE_SECRET, status] of [
    ['', 200],
    ['another secret', 401],
  ]) {
    const hub = await site.project.serve('ssr-hub', ['start'], { SHOP_COOKIE_SECRET });
    expect((await fetch(`${hub.url}/api/orders/1003`, { headers })).status).toBe(status);
    await hub.waitFor(hub.url);
  }
});
