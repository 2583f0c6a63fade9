import { expect } from '@playwright/test';
import { expectAlive, expectServerNodesKept, open, push, test } from './site.ts';

function react() {
  for (const path of ['suspense?slow=1', 'lazy', 'sometimes', 'sometimes?slow=1']) {
    test(`an Emotion cache in wrap keeps its styles: ${path}`, async ({ plain, page }) => {
      for (const _request of [1, 2]) {
        await plain.goto(`/r/emotion/${path}${path.includes('?') ? '&' : '?'}bare`);
        await expect(plain.locator('#kept')).toHaveCSS('color', 'rgb(0, 128, 0)');
      }
      await open(page, `/r/emotion/${path}`);
      await expectAlive(page.locator('#kept'));
      await expectServerNodesKept(page);
    });
  }

  test("a remote without an app reads the hub's context", async ({ page, plain }) => {
    await plain.goto('/joining');
    await expect(plain.locator('h1')).toHaveText('ada');
    await open(page, '/joining');
    await expect(page.locator('h1')).toHaveText('ada');
  });

  test('a page with a boundary renders once, whether or not it suspends', async ({
    site,
    gate,
  }) => {
    for (const query of ['', '&slow=1', '', '&slow=1']) {
      await (await fetch(`${site.url}/r/counted?g=${gate.name}${query}`)).text();
    }
    expect(await gate.count()).toBe(4);
  });

  test('a throw inside Suspense leaves the fallback to the browser', async ({
    page,
    plain,
    site,
    complaints,
  }) => {
    expect((await plain.goto('/r/bail?bare')).status()).toBe(200);
    await expect(plain.locator('#kept')).toHaveText('around Fallback');
    await site.server.waitFor('onError: window is not defined');
    await open(page, '/r/bail');
    await expectAlive(page.locator('#width1'));
    await expectServerNodesKept(page);
    // React's own word that it has taken over.
    expect(complaints.splice(0)).toEqual([expect.stringMatching(/#419|client rendering/)]);
  });
}

function vue() {
  test('teleports are sent, hydrate at any target, and go with their app', async ({
    page,
    plain,
  }) => {
    await plain.goto('/v/teleports?bare');
    const sent =
      '#kept-body, #kept-nested, #kept-here, #kept-widget, #modals #kept-modal, #in-shell #kept-inner';
    await expect(plain.locator(sent).filter({ visible: true })).toHaveCount(6);

    await open(page, '/v/teleports');
    for (const _round of [1, 2]) {
      await expectAlive(page.locator('#kept'));
      await expectAlive(page.locator('#kept-vue'));
      for (const selector of [
        'body > #kept-body',
        'body > #kept-nested',
        'body > #kept-widget',
        '#app #kept-here',
        '#modals > #kept-modal',
        '#in-shell > #kept-inner',
        'aside > #any',
        '#made > #late',
      ]) {
        await expect(page.locator(selector)).toHaveText(/ [1-9]/);
      }
      if (_round === 1) await expectServerNodesKept(page);
      await push(page, '/');
      await expect(page.locator('p, [data-esmx-portal]')).toHaveCount(0);
      await push(page, '/v/teleports');
    }
  });

  for (const path of ['async', 'async-child']) {
    test(`an async setup needs no Suspense of its own: ${path}`, async ({ page }) => {
      await open(page, `/v/${path}`);
      await expectAlive(page.locator('#kept'));
      await expectServerNodesKept(page);
      for (const from of ['/v/plain', '/']) {
        await push(page, from);
        await expect(page.locator('#kept')).toHaveCount(0);
        await push(page, `/v/${path}`);
        await expectAlive(page.locator('#kept'));
      }
    });
  }

  test('an async component still shows its own loading view', async ({ page }) => {
    await open(page, '/v/loading');
    await expectAlive(page.locator('#kept'));
    await expect(page.locator('i')).toHaveText('Loading');
  });

  for (const path of ['function', 'with-props', 'with-route', 'imported-function', 'module']) {
    test(`a route's component may be given as: ${path}`, async ({ page, plain }) => {
      for (const _request of [1, 2]) {
        expect((await plain.goto(`/v/${path}`)).status()).toBe(200);
        await expect(plain.locator('h1')).toHaveText('Rendered');
      }
      await open(page, '/');
      await push(page, `/v/${path}`);
      await expect(page.locator('h1')).toHaveText('Rendered');
    });
  }

  test('useId in an async component differs from that of a widget beside it', async ({ plain }) => {
    await plain.goto('/v/ids?bare');
    const ids = await plain
      .locator('[data-id]')
      .evaluateAll((all) => all.map((el) => el.dataset.id));
    expect(new Set(ids).size).toBe(2);
  });
}

function vue2() {
  test('a functional component may be a page or a layout in Vue 2', async ({ page, plain }) => {
    await plain.goto('/old/function/a');
    await expect(plain.locator('section h2')).toHaveText('a');
    await open(page, '/');
    await push(page, '/old/function/a');
    await expect(page.locator('section h2')).toHaveText('a');
  });

  for (const first of ['/old/other', '/old/layout/a']) {
    test(`a Vue 2 app keeps its router beside Vue Router 3, from ${first}`, async ({
      page,
      plain,
    }) => {
      await plain.goto('/old/other');
      await plain.goto('/old/layout/a');
      await expect(plain.locator('h1, h2')).toHaveText(['/old/layout/a', 'a']);
      await open(page, first);
      for (const to of ['/old/other', '/', '/old/layout/a']) await push(page, to);
      await page.getByRole('link').click();
      await expect(page.locator('h1, h2')).toHaveText(['/old/layout/b', 'b']);
    });
  }
}

export function frameworks() {
  react();
  vue();
  vue2();
}
