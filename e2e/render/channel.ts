import { expect } from '@playwright/test';
import { expectAlive, expectServerNodesKept, open, openStreamed, push, test } from './site.ts';

const RED = 'rgb(255, 0, 0)';
const BLUE = 'rgb(0, 0, 255)';

/** Every title, description and canonical link in the document, with the element that holds it. */
const tagsOf = (page) =>
  page
    .locator('title, meta[name=description], link[rel=canonical]')
    .evaluateAll((all) =>
      all
        .map(
          (el) => `${el.parentNode.localName} ${el.text ?? el.content ?? el.getAttribute('href')}`,
        )
        .sort(),
    );

const expectTags = (page, ...texts) =>
  expect.poll(() => tagsOf(page)).toEqual(texts.map((text) => `head ${text}`).sort());

/** Reads a streamed page to its end, opening the gate once the shell has come. */
async function loadWhole(plain, url, gate) {
  await plain.goto(url, { waitUntil: 'commit' });
  await expect(plain.locator('#kept-shell')).toBeVisible();
  await gate.open();
  await plain.waitForLoadState();
}

function tags() {
  for (const hub of ['', '?bare']) {
    test(`React's tags take the routes' place in the head${hub}`, async ({ page, plain }) => {
      const own = ['From component', 'component', '/c'];
      await plain.goto(`/r/tags${hub}`);
      await expectTags(plain, ...own);
      await open(page, `/r/tags${hub}`);
      await expectAlive(page.locator('#kept'));
      await expectTags(page, ...own);
      await push(page, '/r/plain');
      await expectTags(page, 'Orders', 'route');
      await push(page, '/r/tags');
      await expectTags(page, ...own);
      await push(page, '/');
      await expectTags(page, 'Home');
    });
  }

  test("a layout's title stays for its pages, unless one has its own", async ({ page }) => {
    await open(page, '/r/layout/one');
    await expectAlive(page.locator('#kept'));
    for (const [to, title] of [
      ['/r/layout/two', 'Layout'],
      ['/r/layout/own', 'Own'],
      ['/r/layout/one', 'Layout'],
      ['/r/plain', 'Orders'],
    ]) {
      await push(page, to);
      await expectTags(page, title, 'route');
    }
  });

  for (const away of ['/', '/v/plain']) {
    test(`unhead's tags are sent, and end with their page, towards ${away}`, async ({
      page,
      plain,
    }) => {
      const after = away === '/' ? ['Home'] : ['Vue', 'route'];
      await plain.goto('/v/head');
      await expectTags(plain, 'From unhead', 'unhead');
      await open(page, '/v/head');
      await expectAlive(page.locator('#kept'));
      for (const _round of [1, 2]) {
        await expectTags(page, 'From unhead', 'unhead');
        await push(page, away);
        // unhead writes in a timer of its own.
        await page.evaluate(() => new Promise((done) => setTimeout(() => setTimeout(done))));
        await expectTags(page, ...after);
        await push(page, '/v/head');
      }
    });
  }

  test("a title that an effect puts back is not the last page's", async ({ page }) => {
    await open(page, '/');
    await push(page, '/r/restoring');
    await push(page, '/r/plain');
    await push(page, '/r/restoring');
    await expect(page).toHaveTitle('From an effect');
    await page.evaluate(() => delete self.restored);
    await push(page, '/');
    await page.waitForFunction(() => self.restored);
    await expect(page).toHaveTitle('Home');
  });
}

function stylesAndState() {
  test('widgets are styled with scripts off, and their state travels', async ({
    page,
    plain,
    gate,
  }) => {
    await plain.goto(`/widgets?bare&g=${gate.name}x`);
    await expect(plain.locator('#kept-react')).toHaveCSS('color', RED);
    await open(page, `/widgets?g=${gate.name}`);
    await expectAlive(page.locator('#kept-react'));
    await expect(page.locator('#a')).toHaveText('a1 server');
    expect(await page.evaluate(() => counts)).toEqual({});
  });

  test("Vuetify's theme is sent, and the browser takes it over", async ({ page, plain }) => {
    await plain.goto('/v/themed?bare');
    await expect(plain.locator('#kept')).toHaveCSS('background-color', 'rgb(24, 103, 192)');
    await open(page, '/v/themed');
    await expectAlive(page.locator('#kept'));
    await expectServerNodesKept(page);
    await expect(page.locator('#vuetify-theme-stylesheet')).toHaveCount(1);
  });

  test('a query is fetched once, and state is for the first page only', async ({ page, gate }) => {
    await open(page, `/r/query?g=${gate.name}`);
    await expectAlive(page.locator('#kept'));
    await expect(page.locator('#a')).toHaveText('a1 server');
    expect(await gate.count('a')).toBe(1);
    await push(page, '/');
    await page.goBack();
    await expect(page.locator('#a')).toHaveText('a1 browser');
  });

  test('a compat remote has the channel too, and its tags go with it', async ({
    page,
    plain,
    gate,
  }) => {
    await gate.open();
    const url = `/c/guard?user=</script>ada&g=${gate.name}`;
    await plain.goto(url);
    await expect(plain.locator('#user')).toHaveCSS('color', RED);
    await expect(plain.locator('#kept-toast')).toBeVisible();
    await open(page, url);
    await expectAlive(page.locator('#kept'));
    await expect(page.locator('#user')).toHaveText('</script>ada </script>ada');
    await expectServerNodesKept(page);
    await expect(page.locator('meta[name=author]')).toHaveCount(1);
    await push(page, '/');
    await expect(page.locator('meta[name=author], #kept-toast')).toHaveCount(0);
  });

  for (const prefix of ['/v', '/old']) {
    test(`a guard has its app's store in the browser too: ${prefix}`, async ({ page }) => {
      await open(page, `${prefix}/visit?visit=first`);
      await expectAlive(page.locator('#kept'));
      await expect(page.locator('#visit')).toHaveText('first loaded');
      await expectServerNodesKept(page);
      await push(page, '/');
      await push(page, `${prefix}/visit?visit=second`);
      await expect(page.locator('#visit')).toHaveText('second loaded');
      await expectAlive(page.locator('#kept'));
    });
  }

  const native = ['/v', '/old'].flatMap((app) =>
    ['prefetch', 'loader', 'guard'].map((at) => `${app}/${at}`),
  );
  for (const path of [...native, '/c/guard', '/c/prefetch']) {
    test(`a store that is used after an await is the visitor's own: ${path}`, async ({
      site,
      gate,
    }) => {
      const users = ['ada', 'bob', 'cy'];
      const pages = [];
      for (const user of users) {
        const url = `${site.url}${path}?bare&user=${user}&g=${gate.name}${user}`;
        pages.push(fetch(url).then((response) => response.text()));
        await expect.poll(() => gate.count(user)).toBe(1);
      }
      await Promise.all(users.map((user) => gate.open(user)));
      const all = await Promise.all(pages);
      const seen = (pattern) => all.map((html) => pattern.exec(html)?.[1]);
      expect(seen(/id="user">([^<]*)/)).toEqual(users.map((user) => `${user} ${user}`));
      if (path.startsWith('/v')) expect(seen(/name="for" content="(\w+)/)).toEqual(users);
    });
  }
}

function streamed() {
  test('late apps and sections are styled with scripts off', async ({ plain, gate }) => {
    await loadWhole(plain, `/r/late?g=${gate.name}`, gate);
    await expect(plain.locator('#kept')).toHaveCSS('color', RED);
    const other = { open: () => gate.open('s') };
    await loadWhole(plain, `/r/section?g=${gate.name}s`, other);
    await expect(plain.locator('#late')).toHaveCSS('color', BLUE);
  });

  for (const order of ['before', 'after']) {
    const when = `${order} the page's script`;

    test(`a late app brings its styles, title and state, ${when}`, async ({ page, gate }) => {
      await openStreamed(page, `/r/late?g=${gate.name}`, gate, order);
      await expectAlive(page.locator('#kept'));
      await expect(page.locator('#kept')).toHaveCSS('color', RED);
      await expect(page.locator('#a')).toHaveText('a1 server');
      await expectTags(page, 'Late', 'route');
      await push(page, '/');
      await expectTags(page, 'Home');
    });

    test(`a section fetches nothing twice, ${when}`, async ({ page, gate }) => {
      await openStreamed(page, `/r/section?g=${gate.name}`, gate, order);
      await expectAlive(page.locator('#late'));
      await expect(page.locator('#late')).toHaveCSS('color', BLUE);
      await expect(page.locator('#a, #b')).toHaveText(['a1 server', 'b1 server']);
      expect([await gate.count('a'), await gate.count('b')]).toEqual([1, 1]);
    });

    for (const path of ['/v/prefetch', '/c/prefetch']) {
      test(`${path} brings its store and teleport late, ${when}`, async ({ page, gate }) => {
        await openStreamed(page, `${path}?user=ada&g=${gate.name}`, gate, order);
        await expectAlive(page.locator('#kept'));
        await expect(page.locator('#user')).toHaveText('ada ada');
        await expect(page.locator('body > #kept-toast')).toHaveText(/toast [1-9]/);
        await expect(page.locator('#kept-toast')).toHaveCount(1);
      });
    }

    test(`a Vue section has its teleports and stores, and sets no app up twice, ${when}`, async ({
      page,
      gate,
    }) => {
      await openStreamed(page, `/v/section?g=${gate.name}`, gate, order);
      await expectAlive(page.locator('#kept'));
      await expect(page.locator('#first')).toHaveText(/^first [1-9]/);
      await expect(page.locator('#second')).toHaveText(/^second [1-9]/);
      await expect(page.locator('#side')).toHaveText('server');
      expect(await gate.count('setup')).toBe(1);
    });
  }
}

export function channel() {
  tags();
  stylesAndState();
  streamed();
}
