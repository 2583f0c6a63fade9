import {
  expect,
  expectAlive,
  expectServerNodesKept,
  FRAMEWORKS,
  open,
  push,
  started,
  test,
} from './site.ts';

// Frameworks log what an error boundary caught.
test.beforeEach(({ expected }) =>
  expected.push(/secret|The above error|Vue warn.*Unhandled error/),
);

for (const mode of ['development', 'production']) {
  for (const [index, name] of FRAMEWORKS.entries()) {
    // Production builds give codes in place of words; one of each framework shows that they are read.
    if (mode === 'production' && index % 2) continue;
    const shell = FRAMEWORKS[(index + 2) % 4];
    test.describe(`${name} in ${shell}, ${mode}`, () => {
      test.use({ mode });
      const cases = [
        { what: 'page', url: `/${shell}/${name}/fragile`, view: 'Try again', framed: true },
        { what: 'team', url: `/${shell}/${name}/fragile`, view: 'Try again' },
        { what: 'page', url: `/${name}/own/fragile`, view: 'Try again' },
        {
          what: 'page',
          url: `/${shell}/careful/${name}/fragile`,
          view: 'team error 500',
          framed: true,
        },
        { what: 'page', url: `/${shell}/framed/${name}/fragile`, view: 'shell error 500' },
        {
          what: 'loader',
          url: `/${shell}/careful/${name}/item/1`,
          view: 'team error 500',
          framed: true,
        },
      ];

      test('a failure on the server shows the nearest error view, which hydrates and retries', async ({
        page,
        server,
      }) => {
        for (const { what, url, view, framed } of cases) {
          Object.assign(server, { broken: new Set([what]), errors: [] });
          const response = await open(page, url);
          expect(response.status()).toBe(500);
          expect(await response.text()).not.toContain('secret');
          expect(server.errors).toEqual([`secret ${what}`]);
          await expectAlive(page, 'shell-counter');
          if (framed) await expectAlive(page, 'team-counter');
          else await expect(page.getByTestId('team')).toHaveCount(0);
          await expectServerNodesKept(page);
          await page.getByText(view).click();
          await expect(page.locator('h1')).toContainText(name);
        }
      });

      test('a failure in the browser does the same, and the shell keeps its state', async ({
        page,
      }) => {
        for (const { what, url, view, framed } of cases) {
          await open(page, `/${url.split('/')[1]}`);
          await expectAlive(page, 'shell-counter');
          await page.evaluate((what) => control.broken.add(what), what);
          await push(page, url);
          await expect(page.getByText(view)).toBeVisible();
          await expect(page.getByTestId('team')).toHaveCount(framed ? 1 : 0);
          expect(await page.evaluate(() => control.errors)).toEqual([`secret ${what}`]);
          await page.getByText(view).click();
          await expect(page.getByText(view)).toBeVisible();
          await page.evaluate(() => control.broken.clear());
          await page.getByText(view).click();
          await expect(page.locator('h1')).toContainText(name);
          await expect(page.getByTestId('shell-counter')).not.toHaveText('0');
        }
      });
    });
  }
}

for (const name of FRAMEWORKS) {
  test(`${name} failing only while it hydrates leaves the shell alive`, async ({
    page,
    expected,
  }) => {
    expected.push(/hydrat|server HTML/i);
    await page.addInitScript(() => {
      self.beforeStart = () => control.broken.add('page');
    });
    await open(page, `/vue3/${name}/fragile`);
    await expect(page.getByText('Try again')).toBeVisible();
    await expectAlive(page, 'shell-counter');
  });
}

test('failing widgets show the error view in their own places', async ({
  page,
  server,
  expected,
}) => {
  // Vue says this of a component whose setup threw.
  expected.push(/template or render function/);
  server.broken.add('widget');
  await page.addInitScript(() => {
    self.beforeStart = () => control.broken.add('widget');
  });
  const response = await open(page, '/react19/own/widgets');
  expect(response.status()).toBe(500);
  expect((await response.text()).match(/Try again/g)).toHaveLength(4);
  await expect.poll(() => page.evaluate(() => control.errors.length)).toBe(4);
  await page.evaluate(() => control.broken.clear());
  for (let left = 4; left; left--) {
    await expect(page.getByText('Try again')).toHaveCount(left);
    await page.getByText('Try again').first().click();
  }
  await expect(page.locator('aside')).toHaveCount(4);
});

test('a remote that throws on import shows the error view in its outlet', async ({ page }) => {
  expect((await open(page, '/react19/unloadable/x')).status()).toBe(500);
  await expectAlive(page, 'shell-counter');
  await expect(page.getByTestId('shell').getByRole('alert')).toBeVisible();
  await expectServerNodesKept(page);
});

test('a file that a deploy removed causes one reload, then the error view', async ({ page }) => {
  await open(page, '/react19');
  let documents = 0;
  page.on('request', (request) => request.isNavigationRequest() && documents++);
  await page.route(/far_js/, (route) => route.fulfill({ status: 404 }));
  await page.evaluate(() => void router.push('/react19/far'));
  await page.waitForURL('/react19/far');
  await started(page);
  await expect(page.getByTestId('shell').getByRole('alert')).toBeVisible();
  await push(page, '/react19');
  await push(page, '/react19/far');
  await expect(page.getByRole('alert')).toBeVisible();
  expect(documents).toBe(1);
  await page.unrouteAll();
  await page.getByText('Try again').click();
  await expect(page).toHaveTitle('From afar');
});

test('loaders set the status', async ({ page, request }) => {
  const moved = await request.get('/vue3/vue2/item/moved', { maxRedirects: 0 });
  expect([moved.status(), moved.headers().location]).toEqual([302, '/vue3/vue2/item/7']);
  expect((await open(page, '/vue3/careful/vue2/item/gone')).status()).toBe(404);
  await expect(page.getByText('team error 404: Page not found')).toBeVisible();
});
