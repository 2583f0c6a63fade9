import {
  expect,
  expectAlive,
  expectServerNodesKept,
  FRAMEWORKS,
  open,
  push,
  test,
} from './site.ts';

for (const mode of ['development', 'production']) {
  test.describe(mode, () => {
    test.use({ mode });
    for (const shell of mode === 'production' ? ['react19', 'vue2'] : FRAMEWORKS) {
      test(`${shell} frames every framework: hydrates in place, swaps, and keeps its state`, async ({
        page,
      }) => {
        for (const team of FRAMEWORKS) {
          await open(page, `/${shell}/${team}/item/é#part`);
          await expectAlive(page, 'item-counter');
          await expectAlive(page, 'shell-counter');
          await expect(page.getByTestId('where')).toHaveText(
            `/${shell}/${team}/item/%C3%A9#part at 2`,
          );
          await expect(page.getByTestId('data')).toHaveText('é 5 </script>,é');
          await expectServerNodesKept(page);
          expect(await page.evaluate(() => control.loads)).toEqual([]);
          const ids = await page
            .locator('section[id]')
            .evaluateAll((all) => all.map((el) => el.id));
          expect(new Set(ids).size).toBe(ids.length);
        }
        const count = await page.getByTestId('shell-counter').textContent();
        for (const team of FRAMEWORKS) {
          await page.getByRole('link', { name: team }).click();
          await expect(page.locator('h1')).toHaveText(`${team} home`);
          await expectAlive(page, 'team-counter');
        }
        await page.goBack();
        await expect(page.locator('h1')).toHaveText('vue3 home');
        await expect(page.getByTestId('shell-counter')).toHaveText(count);
      });
    }
  });
}

for (const name of FRAMEWORKS) {
  test.describe(name, () => {
    const at = `/react19/${name}`;

    test('links show what is active, and honour their props', async ({ page }) => {
      await open(page, `${at}/item/10`);
      await expectAlive(page, 'team-counter');
      const one = page.getByRole('link', { name: 'Item 1', exact: true });
      await expect(one).toHaveAttribute('href', `${at}/item/1`);
      await expect(one).toHaveClass('router-link');
      await expect(page.getByText('Team home')).toHaveClass('router-link');
      await one.click();
      await expect(one).toHaveClass('router-link router-link-active on router-link-exact-active');
      await expect(one).toHaveAttribute('aria-current', 'page');
      await page.locator('span', { hasText: 'Item 2' }).dblclick();
      await expect(page.locator('h1')).toHaveText(`${name} item 2`);
      await page.goBack();
      await expect(page.locator('h1')).toHaveText(`${name} item 10`);
    });

    test('a script URL is no link, and other links stay safe', async ({ page, context }) => {
      await open(page, `/${name}/links`);
      await expectAlive(page, 'shell-counter');
      await expect(page.getByText('Script')).not.toHaveAttribute('href');
      await page.getByText('Script').click();
      expect(await page.evaluate(() => self.ran)).toBeUndefined();
      await expect(page.getByText('Mail')).toHaveAttribute('href', 'mailto:a@example.com');
      expect(await page.getByText('Slashes').evaluate((a) => a.origin === location.origin)).toBe(
        true,
      );
      const [tab] = await Promise.all([
        context.waitForEvent('page'),
        page.getByText('Window').click(),
      ]);
      await expect(tab.locator('h1')).toHaveText('Welcome');
      await expect(page).toHaveURL(`/${name}/links`);
    });

    test('hovering prefetches once; the pending route shows; an overtaken click is quiet', async ({
      page,
    }) => {
      await open(page, at);
      await expectAlive(page, 'team-counter');
      await page.evaluate(() => control.close('item'));
      await page.getByText('Item 10').hover();
      await page.getByText('Item 1', { exact: true }).hover();
      await expect.poll(() => page.evaluate(() => control.loads)).toEqual(['1']);
      await page.getByText('Item 10').click();
      await expect(page.getByTestId('team-pending')).toHaveText(`${at}/item/10`);
      await page.getByText('Item 1', { exact: true }).click();
      await page.evaluate(() => control.open('item'));
      await expect(page.locator('h1')).toHaveText(`${name} item 1`);
      await expect(page.getByTestId('team-pending')).toBeEmpty();
      expect(await page.evaluate(() => [control.loads, control.aborted, control.errors])).toEqual([
        ['1', '10'],
        ['10'],
        [],
      ]);
    });

    test('a page keeps its state across params, and restartApp resets only its app', async ({
      page,
    }) => {
      await open(page, `${at}/item/1`);
      await expectAlive(page, 'item-counter');
      await expectAlive(page, 'shell-counter');
      await push(page, `${at}/item/2`);
      await expect(page.getByTestId('data')).toContainText('2 5');
      await expect(page.getByTestId('item-counter')).not.toHaveText('0');
      await page.evaluate(() => router.restartApp().then(() => {}));
      await expect(page.getByTestId('item-counter')).toHaveText('0');
      await expect(page.getByTestId('shell-counter')).not.toHaveText('0');
    });

    test('MicroApp renders, hydrates and updates widgets of every framework', async ({ page }) => {
      const response = await open(page, `/${name}/own/widgets`);
      for (const widget of FRAMEWORKS) {
        expect(await response.text()).toContain(`${widget} widget old`);
        await expectAlive(page, `${widget}-widget-counter`);
      }
      await expectServerNodesKept(page);
      await page.getByText('Relabel').click();
      await push(page, { query: { q: 'x' } });
      await expect(page.locator('aside b')).toHaveText(
        FRAMEWORKS.map((widget) => `${widget} widget new x`),
      );
      await push(page, `/${name}`);
      await expect(page.locator('aside')).toHaveCount(0);
      await page.goBack();
      await expect(page.locator('aside')).toHaveCount(4);
    });

    test('it mounts without server HTML, and an unknown URL is a 404 in the shell', async ({
      page,
    }) => {
      await open(page, `/${name}/vue3/item/3?client-only`);
      await expect(page.locator('h1')).toHaveText('vue3 item 3');
      expect((await open(page, `/${name}/vue3/unknown`)).status()).toBe(404);
      await expect(page.getByTestId('shell').locator('h1')).toHaveText('Nothing here');
    });
  });
}

for (const name of ['vue3', 'vue2']) {
  test(`${name}: RouterView works with Transition and KeepAlive`, async ({ page }) => {
    await open(page, `/${name}/kept/item/1`);
    await expectAlive(page, 'item-counter');
    const count = await page.getByTestId('item-counter').textContent();
    await page.getByText('Team home').click();
    await expect(page.locator('h1')).toHaveText(`${name} home`);
    await page.getByText('Item 10').click();
    await expect(page.getByTestId('data')).toContainText('10 5');
    await expect(page.getByTestId('item-counter')).toHaveText(count);
  });

  test(`${name}: a link's slot may bring its own anchor, and component may be an import`, async ({
    page,
  }) => {
    await open(page, `/${name}/own/mistake`);
    await expectAlive(page, 'shell-counter');
    await expect(page.locator('h1')).toHaveText('Imported');
    await expectServerNodesKept(page);
    await push(page, `/${name}/own/slot-links`);
    await expect(page.locator('p a')).toHaveText(['Own anchor']);
    await page.getByText('Custom').click();
    await expect(page.locator('h1')).toHaveText('Index');
  });
}

for (const name of ['react19', 'react18']) {
  test(`${name}: an import given as component is an error that names asyncComponent`, async ({
    request,
    server,
  }) => {
    expect((await request.get(`/${name}/own/mistake`)).status()).toBe(500);
    expect(server.errors.join()).toContain('asyncComponent');
  });
}

test('Preact fits between React and Vue through the public contract', async ({ page }) => {
  await open(page, '/react19/preact/item/1');
  await expectAlive(page, 'item-counter');
  await expect(page.locator('h2')).toHaveText('Preact');
  await expectServerNodesKept(page);
  await page.getByText('Team home').click();
  await expect(page.locator('h1')).toHaveText('vue3 home');
});

test('a Vue app mounted by hand before any navigation hydrates in place', async ({ page }) => {
  await open(page, '/hand/vue/one');
  await page.waitForFunction(() => document.querySelector('a').__vnode);
  await page.getByText('Next').click();
  await expect(page.locator('h1')).toHaveText('/hand/vue/two');
  await expectServerNodesKept(page);
});

test('without server HTML, a view mounted by hand is empty until the guards pass', async ({
  page,
}) => {
  await page.addInitScript(() => {
    self.beforeStart = () =>
      router.beforeEach(() => new Promise((resolve) => Object.assign(self, { pass: resolve })));
  });
  await page.goto('/hand/vue/one?client-only');
  await page.waitForFunction(() => self.pass);
  await expect(page.locator('#app > div')).toBeEmpty();
  await page.evaluate(() => pass());
  await expect(page.locator('h1')).toHaveText('/hand/vue/one');
});

test('a React tree hydrated by hand gets the loader data', async ({ page }) => {
  await open(page, '/hand/react');
  await page.waitForFunction(() => Object.keys(document.querySelector('h1')).length);
  await expect(page.locator('h1')).toHaveText('Loaded by hand');
  await expectServerNodesKept(page);
});

test('a function that returns a Vue app is a micro-app', async ({ page }) => {
  await open(page, '/hand/factory');
  await expect(page.locator('h1')).toHaveText('/hand/factory');
});

test('switching apps 200 times leaves no nodes or listeners behind', async ({ page }) => {
  await open(page, '/react19');
  const session = await page.context().newCDPSession(page);
  const switchApps = async (times) => {
    await page.evaluate(
      async ([times, names]) => {
        for (let i = 0; i < times; i++) await router.replace(`/react19/${names[i % 4]}/widgets`);
        await router.replace('/react19');
      },
      [times, FRAMEWORKS],
    );
  };
  const count = async () => {
    await session.send('HeapProfiler.collectGarbage');
    return session.send('Memory.getDOMCounters');
  };
  await switchApps(20);
  const before = await count();
  await switchApps(200);
  // Vue's development build holds its last events for devtools for three seconds.
  await expect.poll(async () => (await count()).nodes).toBeLessThanOrEqual(before.nodes + 50);
  expect((await count()).jsEventListeners).toBeLessThanOrEqual(before.jsEventListeners + 20);
});
