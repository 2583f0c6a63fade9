import fc from 'fast-check';
import { expect, open, push, test } from './site.ts';

const item = (id) => `/react19/vue3/item/${id}`;

async function expectAt(page, id, hash = '') {
  await expect(page).toHaveURL(item(id) + hash);
  await expect(page.locator('h1')).toHaveText(`vue3 item ${id}`);
}

test.beforeEach(async ({ page }) => {
  await open(page, item(1));
  await push(page, item(2));
  await push(page, { path: item(3), state: { cart: 7 } });
});

test('a guard refuses Back, and the next Back is allowed', async ({ page }) => {
  await page.evaluate(() => {
    const off = router.beforeEach(() => {
      off();
      self.refused = true;
      return false;
    });
    history.back();
  });
  await page.waitForFunction(() => self.refused && location.pathname.endsWith('3'));
  await expectAt(page, 3);
  await page.goBack();
  await expectAt(page, 2);
  await page.goForward();
  await expectAt(page, 3);
  expect(await page.evaluate(() => router.route.state)).toEqual({ cart: 7 });
});

test('Back is redirected to the current page', async ({ page }) => {
  await page.evaluate((to) => {
    router.beforeEach((route) => route.params.id !== '2' || to);
    return router.back().then(() => {});
  }, item(3));
  await expectAt(page, 3);
});

test('entries that other code and hash edits make do not confuse Back', async ({ page }) => {
  await page.evaluate(() => {
    history.pushState({ theirs: 1 }, '', '#a');
    history.pushState(null, '', '#b');
    history.replaceState({ theirs: 2 }, '');
    location.hash = 'c';
  });
  await page.waitForFunction(() => router.route.hash === '#c');
  await push(page, item(4));
  const code = await page.evaluate(() => {
    const off = router.beforeEach(() => false);
    return router.go(-5).catch((error) => {
      off();
      return error.code;
    });
  });
  expect(code).toBe('ROUTE_NAVIGATION_ABORTED');
  await expectAt(page, 4);
  await page.goBack();
  await expectAt(page, 3, '#c');
  await page.goBack();
  expect(await page.evaluate(() => history.state.theirs)).toBe(2);
  await page.evaluate(() => router.go(-3).then(() => {}));
  await expectAt(page, 2);
});

test('state and the way forward survive a reload', async ({ page }) => {
  await push(page, item(4));
  await page.goBack();
  await page.reload();
  await page.waitForFunction(() => self.started);
  expect(await page.evaluate(() => router.route.state)).toEqual({ cart: 7 });
  expect(
    await page.evaluate(async () => [(await router.forward()).path, await router.forward()]),
  ).toEqual([item(4), null]);
});

test('the head follows the page, and the page is announced', async ({ page }) => {
  await expect(page).toHaveTitle('Item 3');
  await expect(page.locator('[aria-live]')).toHaveText('Item 3');
  await expect(page.locator('meta[name=description]')).toHaveAttribute('content', '3');
  await expect(page.locator('link[rel=canonical]')).toHaveCount(1);
  await push(page, '/');
  await expect(page).toHaveTitle('');
  await expect(page.locator('meta[name=description], link[rel=canonical]')).toHaveCount(0);
  await expect(page.locator('[aria-live]')).toHaveText('Index');
});

test('replaceWindow loads a document', async ({ page }) => {
  // In a later task, so that the call has returned before its document ends.
  await page.evaluate(() => void setTimeout(() => router.replaceWindow('/vue2')));
  await expect(page.locator('h1')).toHaveText('Welcome');
  expect(await page.evaluate(() => performance.getEntriesByType('navigation')[0].name)).toContain(
    '/vue2',
  );
});

test('view transitions wrap a change of page', async ({ page }) => {
  await page.addInitScript(() => {
    self.routerOptions = { viewTransition: true };
    const start = document.startViewTransition;
    document.startViewTransition = (update) => {
      self.before = document.querySelector('h1').textContent;
      return start.call(document, update);
    };
  });
  await open(page, item(1));
  await push(page, item(2));
  await expectAt(page, 2);
  expect(await page.evaluate(() => self.before)).toBe('vue3 item 1');
});

test('browser and memory history agree on random sequences', async ({ context }) => {
  const step = fc.record({
    action: fc.constantFrom('push', 'push', 'replace', 'go'),
    path: fc.constantFrom('/a', '/b', '/c', '/d?q=1', '/d#h'),
    delta: fc.integer({ min: -3, max: 3 }),
    guard: fc.constantFrom(true, true, true, false, '/a', '/b'),
  });
  for (const steps of fc.sample(fc.array(step, { minLength: 25, maxLength: 40 }), {
    seed: 7,
    numRuns: 6,
  })) {
    const page = await context.newPage();
    await open(page, '/');
    const [browser, memory] = await page.evaluate(async (steps) => {
      router.destroy();
      const run = async (mode) => {
        const own = new Router({ mode, routes: [{ path: '/:page?' }] });
        await own.start();
        let verdict: boolean | string;
        own.beforeEach((to) => (to.redirectedFrom ? true : verdict));
        const log = [];
        let depth = 0;
        for (const [index, { action, path, delta, guard }] of steps.entries()) {
          // Going back past the first entry would leave the test's document.
          if (action === 'go' && depth + delta < 0) continue;
          verdict = guard;
          const before = own.route.fullPath;
          const outcome = await own[action](
            action === 'go' ? delta : { path, state: { index } },
          ).then(
            (route) => route?.type,
            (error) => error.code,
          );
          if (outcome === 'go') depth += delta;
          if (outcome === 'push' && own.route.fullPath !== before) depth++;
          const url = mode === 'history' ? location.href : own.route.url.href;
          log.push([outcome, own.route.fullPath, url, own.route.state]);
        }
        own.destroy();
        return log;
      };
      return [await run('history'), await run('memory')];
    }, steps);
    expect(browser).toEqual(memory);
    await page.close();
  }
});
