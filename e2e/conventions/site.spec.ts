import fs from 'node:fs';
import { expect } from '@playwright/test';
import { linked, test } from '../support/page.ts';
import { Project } from '../support/project.ts';
import { withBuilders } from '../vite/builders.ts';
import { siteOf } from './site.ts';

const ENV = { VITE_REAL: 'real', SHELL_TOKEN: 'TOP-SECRET' };

const widths = (page, selector) =>
  page.locator(selector).evaluateAll((all) =>
    Promise.all(
      all.map((image) =>
        image.decode().then(
          () => image.naturalWidth,
          () => image.src,
        ),
      ),
    ),
  );
const attributes = (page, selector, name) =>
  page
    .locator(selector)
    .evaluateAll((all, name) => all.map((each) => each.getAttribute(name)), name);

for (const [builder, command] of withBuilders(['start', 'dev'])) {
  const mode = command === 'dev' ? 'development' : 'production';
  test.describe(`conventions under esmx ${command} with ${builder}`, () => {
    let project;
    let server;
    let built = '';
    test.beforeAll(async () => {
      test.setTimeout(400_000);
      project = new Project(siteOf(builder));
      if (command === 'start') built = await project.build('hub', ENV);
      server = await project.serve('hub', [command], command === 'dev' ? ENV : {});
      await fetch(server.url);
    });
    test.afterAll(() => project.remove());
    const get = (path) => fetch(server.url + path);
    const text = async (path) => (await get(path)).text();
    const open = async (page, path) => {
      const response = await page.goto(server.url + path);
      expect(response.status(), server.output).toBe(200);
      await page.waitForFunction(/^\/(shop|old)/.test(path) ? 'window.mounted' : 'window.ready');
      return response.text();
    };

    // First, since what it checks is decided once in a process.
    test('a Vue 2 library may load before the renderer', async () => {
      expect(await text('/old/early'), server.output).toContain('<p>early</p>');
      expect(await text('/old'), server.output).toContain('el-button');
    });

    test('each module has its own variables, the same on both sides', async ({ page }) => {
      const html = await open(page, '/orders/env');
      const values =
        'orders,default,https://café.example/api,real,spring,plugged,cra,cra,undefined,undefined,undefined';
      expect(html).toContain(values);
      await expect(page.locator('#values')).toHaveText(values);
      await expect(page.locator('#robots')).toHaveText('hub /');
      await expect(page.locator('#parts')).toHaveText('{"./parts/a.ts":"A"}');
      expect(JSON.parse(await page.locator('#whole').textContent())).toEqual({
        ...{ MODE: mode, DEV: command === 'dev', PROD: command !== 'dev', BASE_URL: '/orders/' },
        ...{ VITE_OWNER: 'orders', VITE_API: 'https://café.example/api', VITE_LAYER: mode },
        ...{ VITE_REAL: 'real', PUBLIC_PRICE: '$5 each', RELEASE: 'spring' },
      });
    });

    test('warns of what will be undefined in its own browser code, and of nothing else', () => {
      const output = built + server.output;
      expect(output.match(/^\[[A-Z_]+\].*|.*Warning.*/gm).sort()).toEqual(
        [
          'import.meta.env.DB_PASSWORD',
          'import.meta.env.VITE_MOCKS',
          'import.meta.env.VITE_NONE',
          'process.env.API_HOST',
        ].map((name) => `[UNDEFINED_VARIABLE] orders: ${name} will be undefined in the browser.`),
      );
      expect(output).toMatch(/Env\.tsx:11:16\n[\s\S]*?Fix: .*PUBLIC_API_HOST/);
    });

    test('PostCSS runs once on every kind of stylesheet', async ({ page }) => {
      await open(page, '/orders/styles');
      await expect(page.locator('#tw')).toHaveCSS('padding', '16px');
      await expect(page.locator('#tw')).toHaveCSS('border-radius', '8px');
      await expect(page.locator('#less')).toHaveCSS('--runs', '1');
      await expect(page.locator('#sass')).toHaveCSS('--runs', '11');
      await expect(page.locator('#module')).toHaveCSS('--runs', '21');
      await open(page, '/shop');
      await expect(page.locator('#files')).toHaveCSS('padding', '16px');
      await expect(page.locator('#count')).toHaveCSS('padding', '32px');
      await expect(page.locator('#count')).toHaveCSS('--runs', '1');
      await expect(page.locator('#module')).toHaveCSS('--runs', '11');
      await open(page, '/old');
      await expect(page.locator('#files')).toHaveCSS('--runs', '1');
    });

    test("JSX is that of tsconfig's library, or of the module's Vue", async ({ page }) => {
      await open(page, '/orders/styles');
      await expect(page.locator('#emotion')).toHaveCSS('color', 'rgb(1, 2, 3)');
      const html = await open(page, '/shop');
      expect(html.replace(/<!--.*?-->/g, '')).toMatch(
        /<input value="x".*<p id="card"[^>]*>Title:x/,
      );
      await page.locator('input').fill('typed');
      await expect(page.locator('#card')).toHaveText('Title:typed');
      await expect(page.locator('#shown')).toBeHidden();
      await expect(page.locator('#block')).toHaveText('block');
      await open(page, '/old');
      await page.locator('input').fill('typed');
      await expect(page.locator('#field')).toHaveText('typed');
    });

    test("serves the hub's public files at the root, and a remote's under its name", async () => {
      for (const [path, file] of Object.entries({
        '/robots.txt': 'hub/public/robots.txt',
        '/manifest.json': 'hub/public/manifest.json',
        '/hub/manifest.json': 'hub/public/manifest.json',
        '/.well-known/apple-app-site-association':
          'hub/public/.well-known/apple-app-site-association',
        '/orders/manifest.json?v=1': 'orders/public/manifest.json',
        '/orders/LICENSE': 'orders/public/LICENSE',
        '/orders/data.json': 'orders/public/data.json',
        '/orders/data.json.gz': 'orders/public/data.json.gz',
        '/orders/img/a%2Bb%20%C3%A9%231.svg': 'orders/public/img/a+b é#1.svg',
        '/shop/logo.svg': 'shop/public/logo.svg',
      })) {
        expect(await text(path), path).toBe(project.read(file));
        expect((await get(path)).headers.get('cache-control')).toBe('no-cache');
        const written = `cdn${decodeURIComponent(path.split('?')[0])}`;
        if (command === 'start') expect(project.read(written)).toBe(project.read(file));
      }
      expect((await get('/manifest.json')).headers.get('content-type')).toBe('application/json');
      const absent = ['/logo.svg', '/.env', '/hub/.env', '/index.html', '/shop/manifest.json'];
      for (const path of [...absent, '/any/robots.txt'])
        expect((await get(path)).status, path).toBe(404);
    });

    for (const kind of ['no base', 'a path', 'a CDN']) {
      test(`URLs of public files and assets, and workers, work under ${kind}`, async ({ page }) => {
        const cdn = `${server.url.replace('127.0.0.1', 'localhost')}/static`;
        const base = { 'no base': '', 'a path': '/cn', 'a CDN': cdn }[kind];
        await page.route(/^[^.]*(127\.0\.0\.1)[^.]*$/, (route) =>
          route.continue({ headers: { ...route.request().headers(), 'x-base': base } }),
        );
        const background = (name, query = '') =>
          expect(page.locator('#files')).toHaveCSS(
            'background-image',
            `url("${new URL(`${base}/${name}/logo.svg${query}`, server.url)}")`,
          );

        await open(page, '/orders/files');
        expect(await widths(page, 'img')).toEqual(Array(11).fill(9));
        for (const url of await attributes(page, 'img[src]', 'src'))
          expect(url).toMatch(RegExp(`^${base}/(hub|orders)/`));
        for (const url of await attributes(page, '.odd', 'src'))
          expect(url).toMatch(/\/assets\/[\w.-]+$/);
        expect(await attributes(page, 'a', 'href')).toEqual([
          '/robots.txt',
          '/elsewhere.png',
          '/account/terms.pdf',
        ]);
        await expect(page.locator('#files a')).toHaveText(['3', '/logo.svg']);
        await background('orders', '?v=2');
        await page.waitForFunction('window.work');
        expect(await page.evaluate('fetchData()')).toEqual({ stock: 3 });
        expect(await page.evaluate('work()')).toBe(42);

        await open(page, '/shop');
        expect(await attributes(page, '#files img', 'src')).toEqual(
          Array(15).fill(`${base}/shop/logo.svg`),
        );
        expect(await attributes(page, '#files a', 'href')).toEqual([
          `${base}/shop/terms.pdf`,
          '/account/terms.pdf',
        ]);
        await background('shop');
        await open(page, '/old');
        expect(await attributes(page, '#files img', 'src')).toEqual([`${base}/old/logo.svg`]);
        await background('old');
      });
    }

    if (builder === 'rspack')
      test("a user's rule wins for the files that it matches", async ({ page }) => {
        await open(page, '/orders/rules');
        await expect(page.locator('#rules > svg')).toHaveCount(2);
        expect(await widths(page, '#rules img')).toEqual([9, 9, 5]);
        await expect(page.locator('#rules p')).toHaveText(/^a{top:2px;?}$/);
        await expect(page.locator('#rules')).toHaveCSS('margin', '6px');
      });

    test('a page gets the styles of the file of a glob that it rendered', async () => {
      const html = await text('/orders/globbed');
      expect(html).toContain('id="One"');
      const css = await Promise.all(linked(html, 'stylesheet').map(text));
      expect(css.join().match(/#(One|Two)/g)).toEqual(['#One']);
    });

    test('a module that throws while loading throws the same each time', async ({ page }) => {
      const html = await open(page, '/orders/loading');
      expect(html.replace(/<!--.*?-->/g, '')).toContain('at load true');
      await expect(page.locator('#loading')).toHaveText('at load true');
    });

    if (command === 'start') {
      test('no secret and no dead branch reaches a public file', () => {
        const files = fs.readdirSync(project.path('cdn'), { recursive: true });
        const code = files.filter((name) => /\.(js|css|json)$/.test(name));
        expect(code.length).toBeGreaterThan(20);
        for (const name of code) {
          expect(project.read(`cdn/${name}`), name).not.toMatch(
            /TOP-SECRET|SERVER-BRANCH|"integrity": /,
          );
        }
      });

      test('a site that uses Tailwind is not built twice', async () => {
        expect((await project.build('hub', ENV)).match(/is unchanged/g)).toHaveLength(5);
      });
      return;
    }

    test('a new class, a JSX component and import.meta.hot take hot updates', async ({ page }) => {
      await open(page, '/orders/styles');
      await page.locator('#tw').click();
      project.edit('orders/src/Styles.tsx', 'site-button p-4', 'site-button p-7');
      await expect(page.locator('#tw')).toHaveCSS('padding', '28px');
      await expect(page.locator('#tw')).toHaveText('1');

      await open(page, '/shop');
      await page.locator('#count').click();
      project.edit('shop/src/Form.tsx', "'Title'", "'Heading'");
      await expect(page.locator('#card')).toHaveText('Heading:x');
      await expect(page.locator('#count')).toHaveText('1');

      await open(page, '/old');
      project.edit('old/src/Field.jsx', '{this.text}</p>', '{this.text}!</p>');
      await expect(page.locator('#field')).toHaveText('x!');

      await open(page, '/orders/env');
      project.edit('orders/src/parts/a.ts', "default 'A'", "default 'B'");
      await page.waitForFunction("window.accepted === 'AB'");
    });
  });
}
