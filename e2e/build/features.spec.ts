import fs from 'node:fs';
import { expect } from '@playwright/test';
import { linked, test } from '../support/page.ts';
import { Project } from '../support/project.ts';
import { withBuilders } from '../vite/builders.ts';
import { featuresSite } from './features-site.ts';

const hydrated = (page) => page.waitForFunction(() => window.show);
const loaded = (page, id) =>
  page.locator(id).evaluate((image) => image.decode().then(() => image.naturalWidth));
const names = (urls) => urls.map((url) => url.replace(/\.[\da-f]{10}\./, '.'));

for (const [builder, command] of withBuilders(['start', 'dev'])) {
  test.describe(`esmx ${command} with ${builder}`, () => {
    let project;
    let server;
    test.beforeAll(async () => {
      project = new Project(featuresSite(builder), 'féatures with spaces ');
      if (command === 'start') await project.build('hub');
      server = await project.serve('hub', [command]);
    });
    test.afterAll(() => project.remove());
    const get = async (path) => (await fetch(server.url + path)).text();

    test('takes every kind of file, and shares one copy of each package', async ({ page }) => {
      const response = await page.goto(`${server.url}/panel`);
      expect(response.headers()['x-report'], server.output).toBe('NODE,true,16,PRIVATE-FILE');
      await hydrated(page);
      expect(await page.evaluate(() => window.report)).toEqual(['browser', 'dom', true, true]);
      await expect(page.locator('#facts')).toHaveText('hello,hello,3,2,4,3,5');
      await expect(page.locator('#shell')).toHaveCSS('color', 'rgb(200, 0, 0)');
      await expect(page.locator('#shell')).toHaveCSS('margin', '11px');
      await expect(page.locator('#panel')).toHaveCSS('color', 'rgb(0, 0, 200)');
      await expect(page.locator('#panel')).toHaveCSS('padding', '7px');
      expect(await page.evaluate(() => window.work())).toBe(42);
    });

    test('gives a page the styles of what it rendered, on every request', async () => {
      const expected = {
        '/': [],
        '/chart': ['#chart'],
        '/other': ['#other'],
        '/panel': ['#panel'],
      };
      for (const [path, selectors] of Object.entries(expected)) {
        const first = await get(path);
        const css = (await Promise.all(linked(first, 'stylesheet').map(get))).join();
        expect(css.match(/#(chart|other|panel)\b/g) ?? []).toEqual(selectors);
        const later = await Promise.all(Array.from({ length: 100 }, () => get(path)));
        const tags = (html) => html.match(/<link [^>]*>/g);
        for (const html of later) expect(tags(html)).toEqual(tags(first));
      }
    });

    test('announces all the scripts of a first view, and no others', async ({ page }) => {
      for (const path of ['/', '/chart', '/panel']) {
        const response = await page.goto(server.url + path);
        await hydrated(page);
        await page.waitForLoadState('networkidle');
        const html = await response.text();
        const announced = [
          ...linked(html, 'modulepreload'),
          /type="module" src="([^"]+)/.exec(html)[1],
        ];
        const fetched = await page.evaluate(() =>
          performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
        );
        const scripts = fetched.filter((url) => url.endsWith('.js') && !url.startsWith('/__esmx'));
        expect(scripts.sort()).toEqual(announced.sort());
        expect(names(announced).includes('/@team/remote/panel.js')).toBe(path === '/panel');
        expect(await page.locator('link[rel=stylesheet]').count()).toBe(
          linked(html, 'stylesheet').length,
        );
      }
    });

    for (const options of ['', 'importmapMode=js']) {
      test(`loads styles before a later view shows, under a nonce ${options}`, async ({ page }) => {
        await page.route('**/*.css', (route) => setTimeout(() => route.continue(), 200));
        const response = await page.goto(`${server.url}/?nonce=abc123&${options}`);
        const tags = (await response.text()).match(/<(script|link rel="(?!icon))[^>]*>/g);
        expect(tags.filter((tag) => !tag.includes(' nonce="abc123"'))).toEqual([]);
        await hydrated(page);
        for (const [id, colour] of [
          ['panel', 'rgb(0, 0, 200)'],
          ['chart', 'rgb(0, 100, 0)'],
        ]) {
          const atFirstSight = await page.evaluate(
            (id) =>
              new Promise((resolve) => {
                new MutationObserver(() => {
                  const element = document.getElementById(id);
                  if (element) resolve(getComputedStyle(element).color);
                }).observe(document.body, { childList: true, subtree: true });
                window.show(`/${id}`);
              }),
            id,
          );
          expect(atFirstSight).toBe(colour);
        }
      });
    }

    for (const mode of ['inline', 'js']) {
      test(`loads images and scripts under any base, with the map ${mode}`, async ({ page }) => {
        const cdn = server.url.replace('127.0.0.1', 'localhost');
        for (const base of ['', '/cn/', `${cdn}/static/`, '/a"><script>alert(1)</script>\'$&']) {
          const requested = [];
          page.on('response', (response) =>
            requested.push([response.url(), response.ok() || response.status() === 304]),
          );
          await page.goto(
            `${server.url}/panel?importmapMode=${mode}&base=${encodeURIComponent(base)}`,
          );
          await hydrated(page);
          for (const id of ['#logo', '#by-url', '#from-server'])
            expect(await loaded(page, id)).toBe(9);
          await expect
            .poll(() => requested.find(([url]) => url.includes('/dots.'))?.[1])
            .toBe(true);
          const prefix = base.includes('"') ? '/a%22%3E' : base;
          const files = requested
            .map(([url]) => url)
            .filter((url) => /\/(hub|libs|@team)\//.test(url));
          expect(
            files.filter((url) => !url.startsWith(new URL(prefix || '/', server.url).href)),
          ).toEqual([]);
          page.removeAllListeners('response');
        }
      });
    }

    if (command === 'dev') {
      test('keeps to links, which hot updates replace', async () => {
        expect(await get('/panel?inline=16000')).not.toContain('<style');
      });
      return;
    }

    test('small stylesheets come in the page, and later ones by link', async ({ page }) => {
      const sheets = [];
      page.on('request', (request) => request.url().endsWith('.css') && sheets.push(request.url()));
      const cdn = `${server.url.replace('127.0.0.1', 'localhost')}/static`;
      for (const [path, colour, later, laterColour] of [
        ['panel', 'rgb(0, 0, 200)', 'chart', 'rgb(0, 100, 0)'],
        ['chart', 'rgb(0, 100, 0)', 'other', 'rgb(100, 0, 100)'],
      ]) {
        const image = path === 'panel' && page.waitForResponse(/\/dots\./);
        await page.goto(`${server.url}/${path}?inline=16000&nonce=abc123&base=${cdn}`);
        await hydrated(page);
        await expect(page.locator('#shell')).toHaveCSS('margin', '11px');
        await expect(page.locator(`#${path}`)).toHaveCSS('color', colour);
        if (image) {
          expect((await image).url()).toContain(`${cdn}/@team/remote/`);
          expect((await image).ok()).toBe(true);
        }
        await page.evaluate((id) => window.show(`/${id}`), later);
        await expect(page.locator(`#${later}`)).toHaveCSS('color', laterColour);
        await page.evaluate((id) => window.show(`/${id}`), path);
        await expect(page.locator(`#${path}`)).toHaveCSS('color', colour);
        expect(sheets.splice(0)).toHaveLength(1);
      }
    });

    test('stylesheets that together pass the limit all stay links', async () => {
      const links = await get('/panel');
      const sheets = await Promise.all(linked(links, 'stylesheet').map(get));
      expect(sheets.length).toBeGreaterThan(1);
      const size = Buffer.byteLength(sheets.join(''));
      expect(await get(`/panel?inline=${size - 1}`)).toBe(links);
      expect((await get(`/panel?inline=${size}`)).match(/<style/g)).toHaveLength(sheets.length);
      expect((await fetch(`${server.url}/panel?inline=true`)).status).toBe(500);
      await server.waitFor(/cssInlineLimit.*a number of bytes/s);
    });

    test('lets no server code or file reach the public folder', () => {
      for (const name of ['hub', 'remote', 'libs']) {
        const folder = project.path(name, 'dist');
        for (const file of fs.readdirSync(folder, { recursive: true })) {
          if (!fs.statSync(`${folder}/${file}`).isFile()) continue;
          const text = fs.readFileSync(`${folder}/${file}`, 'utf8');
          if (file.startsWith('client'))
            expect(text, file).not.toMatch(/SERVER-ONLY|PRIVATE-FILE|renderToString/);
          if (!file.startsWith('dev')) expect(text, file).not.toContain(project.root);
        }
      }
    });

    const ALTERED = {
      'of the page, by its tag': { path: '/panel' },
      'of the page, by the map alone': { path: '/panel', withoutPreloads: true },
      'of a later view, with the map as a script': { path: '/?importmapMode=js', later: '/panel' },
    };
    for (const [title, { path, withoutPreloads, later }] of Object.entries(ALTERED)) {
      test(`refuses an altered script ${title}`, async ({ page, complaints }) => {
        await page.route('**/@team/remote/panel.*.js', (route) =>
          route.fulfill({ contentType: 'text/javascript', body: 'window.altered = true' }),
        );
        if (withoutPreloads) {
          await page.route(server.url + path, async (route) => {
            const html = await (await route.fetch()).text();
            const body = html.replaceAll(/<link rel="modulepreload"[^>]*>/g, '');
            await route.fulfill({ contentType: 'text/html', body });
          });
        }
        await page.goto(server.url + path);
        if (later) {
          await hydrated(page);
          await page.evaluate((to) => window.show(to), later);
        }
        await expect.poll(() => complaints.join()).toContain('integrity');
        expect(await page.evaluate(() => window.altered)).toBeUndefined();
        await page.close();
        complaints.length = 0;
      });
    }

    test('gives an inline map the hashes of its own page and of no other', async () => {
      for (const path of ['/', '/panel', '/chart']) {
        const html = await (await fetch(server.url + path)).text();
        const { integrity } = JSON.parse(/type="importmap">(.*?)<\/script>/.exec(html)[1]);
        const entry = /type="module" src="([^"]+)/.exec(html)[1];
        expect(Object.keys(integrity).sort()).toEqual(
          [entry, ...linked(html, 'modulepreload')].sort(),
        );
      }
    });
  });
}
