import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@playwright/test';
import { postSignIn, sessionOf, site, test } from './site.ts';

function get(path, cookie = '', options = {}) {
  return fetch(site.server.url + path, { headers: { cookie }, redirect: 'manual', ...options });
}

export function server() {
  test('500 overlapping visitors each get only their own data, state and head', async ({
    gate,
  }) => {
    const visitors = [];
    for (let at = 0; at < 500; at++) {
      const account = `demo-${1000 + at}`;
      visitors.push({ account, ferns: (at % 99) + 1, session: await sessionOf(account) });
    }
    let seed = 1;
    // Nobody's first call is answered until everybody has made it, however quick the server is.
    const waiting = [];
    gate.hold = async (path) => {
      if (path === '/api/visit') {
        await new Promise((go) => {
          if (waiting.push(go) === visitors.length) for (const each of waiting) each();
        });
      }
      seed = (seed * 48271) % 2147483647;
      return sleep(seed % 200);
    };
    const visit = async ({ account, ferns, session }, at) => {
      const isReact = at % 2 === 0;
      const cookie = `${session}; cart=fern=${ferns}; ${gate.cookie}`;
      const response = await get(isReact ? '/react/orders/1003' : '/vue2', cookie);
      const html = await response.text();
      return {
        status: response.status,
        accounts: [...new Set(html.match(/demo-\d{4}/g))].join() === account,
        head: html.includes(`>${isReact ? `Order 1003 for ${account}` : 'Account'}</title>`),
        content: html.includes(isReact ? `by ${account}<` : `Hello, ${account}<`),
        sidebar: html.includes(`data-testid="cart-count">${ferns}<`),
        state:
          [...html.matchAll(/"name":"Fern","price":1800,"quantity":(\d+)/g)]
            .map(([, n]) => +n)
            .join() === `${ferns}`,
      };
    };
    const right = {
      status: 200,
      accounts: true,
      head: true,
      content: true,
      sidebar: true,
      state: true,
    };
    for (const result of await Promise.all(visitors.map(visit))) expect(result).toEqual(right);
  });

  for (const [part, path] of [
    ['shell', '/api/plants/fern'],
    ['streamed section', '/api/stock/fern'],
  ]) {
    test(`a dropped connection aborts the loader of the ${part}`, async ({ gate }) => {
      gate.close(path);
      const visitor = new AbortController();
      const reading = get('/vue/plants/fern', gate.cookie, { signal: visitor.signal })
        .then((response) => response.text())
        .catch((error) => error.name);
      await expect.poll(() => gate.waiting).toEqual([path]);
      visitor.abort();
      expect(await reading).toBe('AbortError');
      // The probe has drawn out the call's own time limit, so that cannot be what ends it.
      await expect.poll(() => gate.aborted).toEqual([path]);
    });
  }

  test("the server guards an order's page and its API", async () => {
    const session = await sessionOf('demo');
    expect((await get('/api/orders/1003', session)).status).toBe(200);
    for (const cookie of ['', 'session=%', session.replace('demo', 'other')]) {
      expect((await get('/api/orders/1003', cookie)).status).toBe(401);
      const page = await get('/react/orders/1003', cookie);
      expect(page.status).toBe(302);
      expect(page.headers.get('location')).toBe('/vue2/sign-in?next=%2Freact%2Forders%2F1003');
      expect(await page.text()).not.toContain('Peace lily');
    }
    expect(await (await get('/api/orders')).text()).not.toContain('lines');
  });

  test('the sign-in stays on this site, and refuses what does not fit', async () => {
    for (const next of [
      '',
      '//elsewhere.invalid',
      '/\\elsewhere.invalid',
      'https://elsewhere.invalid',
    ]) {
      expect((await postSignIn({ next })).headers.get('location')).toBe('/vue2');
    }
    expect((await postSignIn({})).headers.get('set-cookie')).toContain('HttpOnly');
    expect((await postSignIn({ account: ' ' })).headers.has('set-cookie')).toBe(false);
    expect((await postSignIn({ account: 'x'.repeat(5000) })).status).toBe(413);
    expect((await postSignIn({}, 'https://elsewhere.invalid')).status).toBe(403);
  });

  test('a damaged cart cookie keeps its sound lines', async () => {
    const response = await get('/api/visit', 'cart=oak=1&fern=-2&cactus=2&pilea=1e3&%');
    expect((await response.json()).cart).toEqual([
      { id: 'cactus', name: 'Cactus', price: 1200, quantity: 2 },
    ]);
  });

  test('a page is private, and only its own nonce lets scripts run', async () => {
    const nonces = new Set();
    for (const url of ['/', '/vue/plants/fern']) {
      const response = await get(url);
      expect(response.headers.get('cache-control')).toMatch(/private|no-store/);
      const [, nonce] = /script-src 'nonce-([^']+)';/.exec(
        response.headers.get('content-security-policy'),
      );
      nonces.add(nonce);
      for (const tag of (await response.text()).match(/<script\b[^>]*>/g)) {
        expect(tag).toContain(`nonce="${nonce}"`);
      }
    }
    expect(nonces.size).toBe(2);
  });
}
