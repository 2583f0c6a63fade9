import fs from 'node:fs';
import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { Project } from '../support/project.ts';
import { request } from '../support/request.ts';
import { BUILDERS, builtBy } from '../vite/builders.ts';
import { counterFile, devSite, REMOTES, styleFile } from './site.ts';

const ALL = ['hub', 'lazy', ...REMOTES];

/** With Vite, the rest stay with Rspack: both builders then take part in React and in Vue. */
const IN_VITE = ['hub', 'libs-react', 'libs-vue3', 'react-a', 'vue-a'];

let project;
let server;

/** Opens the page and clicks each counter until it answers. Gives what each then shows. */
async function open(page, names = ALL) {
  await page.goto(server.url);
  const counts = {};
  for (const name of names) {
    const button = page.locator(`#${name}`);
    await expect(async () => {
      await button.click();
      await expect(button).not.toHaveText(/ 0$/, { timeout: 1000 });
    }, server.output).toPass();
    counts[name] = /\d+$/.exec(await button.textContent())[0];
  }
  return counts;
}

const overlay = (page) => page.locator('esmx-overlay dialog');

for (const builder of BUILDERS) {
  test.describe(`with ${builder}`, () => {
    test.describe.configure({ mode: 'serial' });
    test.beforeAll(() => {
      project = new Project(builtBy(builder, devSite, IN_VITE));
    });
    test.afterAll(() => project.remove());

    test.describe('in the hub', () => {
      test.beforeAll(async () => {
        server = await project.serve('hub', ['dev'], { HOST: '' });
      });
      test.afterAll(() => server.stop());

      test('edits to every module show with the state kept, and in the next server render', async ({
        page,
      }) => {
        const counts = await open(page);
        const words = Object.fromEntries(ALL.map((name) => [name, 'before']));
        for (const name of ALL) {
          project.edit(counterFile(name), 'before', 'after');
          words[name] = 'after';
          await expect(page.locator(`#${name}`)).toContainText('after');
          project.edit(styleFile(name), 'rgb(1, 1, 1)', 'rgb(2, 2, 2)');
          await expect(page.locator(`#${name}`)).toHaveCSS('color', 'rgb(2, 2, 2)');
          for (const each of ALL) {
            await expect(page.locator(`#${each}`)).toHaveText(
              `${each} ${words[each]} ${counts[each]}`,
            );
            await expect(page.locator(`#${each}`)).toHaveCSS(
              'color',
              words[each] === 'after' ? 'rgb(2, 2, 2)' : 'rgb(1, 1, 1)',
            );
          }
        }
        const { text } = await request(server.url, '/');
        for (const name of ALL) expect(text).toContain(`${name} after`);
        await open(page);
      });

      test('a syntax error shows with its place, and mending it keeps the state', async ({
        page,
      }) => {
        const counts = await open(page, ['react-a', 'vue-a', 'vue-old']);
        for (const [name, line, good, bad] of [
          ['react-a', 4, 'useState(0)', 'useState(0 0)'],
          ['vue-a', 7, 'ref<number>(0)', 'ref(0 0)'],
          ['vue-old', 7, 'ref<number>(0)', 'ref(0 0)'],
        ]) {
          const source = project.read(counterFile(name));
          project.edit(counterFile(name), good, bad);
          await expect(overlay(page)).toContainText(`COMPILE_ERROR in ${name}`);
          await expect(overlay(page)).toContainText(`${counterFile(name)}:${line}:`);
          await expect(overlay(page).locator('pre')).toContainText(bad);
          expect(server.output).toContain(`${counterFile(name)}:${line}:`);
          expect(await request(server.url, '/')).toMatchObject({
            status: 500,
            text: expect.stringContaining('COMPILE_ERROR'),
          });
          await page.screenshot({ path: test.info().outputPath(`${name}.png`) });

          project.write({ [counterFile(name)]: source.replace('after', 'mended') });
          await expect(overlay(page)).toHaveCount(0);
          // Vite's Vue plugin compares with the broken script, and so makes that one component anew.
          const count = builder === 'vite' && name === 'vue-a' ? 0 : counts[name];
          await expect(page.locator(`#${name}`)).toHaveText(`${name} mended ${count}`);
        }
        await expect(page.locator('#react-a')).toHaveText(`react-a mended ${counts['react-a']}`);
      });

      test('link and render errors show with their place, and clear when mended', async ({
        page,
        complaints,
      }) => {
        for (const [file, good, bad, words] of [
          ['hub/src/Shell.tsx', 'vue-b/app', 'vue-b/ap', /MISSING_EXPORT in hub.*Shell\.tsx:6:/s],
          [
            'hub/src/entry.server.ts',
            'const html',
            'null.boom; const html',
            /RENDER_FAILED in hub.*entry\.server\.ts:6:.*null\.boom/s,
          ],
          [
            'react-b/src/Counter.tsx',
            'const [',
            "if (import.meta.env.SSR) throw new Error('no luck'); const [",
            /RENDER_FAILED in react-b.*no luck.*Counter\.tsx:4:/s,
          ],
        ]) {
          project.edit(file, good, bad);
          await expect.poll(async () => (await request(server.url, '/')).status).toBe(500);
          await page.goto(server.url).catch(() => page.waitForLoadState());
          await expect(overlay(page)).toContainText(words);
          project.edit(file, bad, good);
          await expect(overlay(page)).toHaveCount(0);
          await expect(page.locator('#react-b')).toBeVisible();
          await page.goto('about:blank');
        }
        expect(complaints.length).toBeGreaterThan(0);
        complaints.length = 0;
      });

      test('what cannot be hot-updated reloads the page', async ({ page }) => {
        await open(page, ['hub']);
        project.edit('hub/src/entry.client.ts', 'first', 'second');
        await page.waitForFunction(() => window.edition === 'second');
        project.edit('hub/src/entry.server.ts', '<head>', '<head><title>Titled</title>');
        await expect(page).toHaveTitle('Titled');
      });

      test("a remote's new export and the hub's new server take effect by themselves", async ({
        page,
        complaints,
      }) => {
        await open(page, ['hub']);
        project.write({ 'vue-b/src/motto.ts': "export const motto = 'Fresh';" });
        project.edit(
          'hub/src/entry.server.ts',
          "'<!doctype html><html><head><title>Titled",
          "'<!doctype html><html><head><title>' + motto + '",
        );
        project.edit(
          'hub/src/entry.server.ts',
          'export default',
          "import { motto } from 'vue-b/motto';\nexport default",
        );
        await expect(overlay(page)).toContainText('MISSING_EXPORT');
        project.edit('vue-b/src/entry.node.ts', '"app":', '"motto":"./src/motto.ts","app":');
        await expect(page).toHaveTitle('Fresh', { timeout: 300_000 });

        project.edit('hub/src/entry.node.ts', '{"modules"', '{"moduels":1,"modules"');
        await expect(overlay(page)).toContainText('UNKNOWN_OPTION');
        const own = `async server(esmx) {
      (await import('node:http')).createServer((req, res) => esmx.handler(req, res, { base: '/mine' })).listen(process.env.PORT, '127.0.0.1');
    }`;
        project.edit('hub/src/entry.node.ts', '"moduels":1', own);
        await expect(page.locator('script[src^="/mine/hub/"]')).toHaveCount(1, {
          timeout: 300_000,
        });
        await page.close();
        // The page knocked while the server was starting again.
        complaints.splice(0, Infinity, ...complaints.filter((text) => !/net::ERR_/.test(text)));
      });

      test('foreign hosts and origins are refused', async () => {
        for (const path of ['/', '/hub/entry.js', '/__esmx/events']) {
          for (const headers of [
            { host: 'evil.example' },
            { origin: 'http://evil.example' },
            { origin: 'null' },
          ]) {
            expect((await request(server.url, path, headers)).status).toBe(403);
          }
        }
        expect((await request(server.url, '/hub/entry.js', { host: 'localhost:1' })).status).toBe(
          200,
        );
        for (const path of [
          '/hub/../server/manifest.json',
          '/hub/%2e%2e/server/manifest.json',
          '/hub/manifest.json',
        ]) {
          expect((await request(server.url, path)).status).toBe(404);
        }
      });
    });

    test('nothing was built, or left behind', () => {
      for (const name of ['hub', ...REMOTES]) {
        expect(fs.existsSync(project.path(name, 'dist'))).toBe(false);
        expect(
          fs
            .readdirSync(project.path(name, 'node_modules/.cache/esmx'))
            .filter((each) => each.startsWith('dev-')),
        ).toEqual([]);
      }
    });

    test('a remote is live inside a prebuilt hub, whose production pages have no dev code', async ({
      page,
    }) => {
      await project.build('hub');
      server = await project.serve('hub');
      const bodies = [];
      page.on('response', (response) => bodies.push(response.text().catch(() => '')));
      await open(page);
      expect((await Promise.all(bodies)).join()).not.toMatch(
        /__VUE_HMR_RUNTIME__|esmx:hashes|\/__esmx\/|Download the React DevTools/,
      );
      await page.goto('about:blank');
      await server.stop();

      for (const [name, hub] of [
        ['react-b', '../hub'],
        ['vue-b', '../hub/dist'],
        ['vue-old', '../hub'],
      ]) {
        // From here on the hub has no source.
        if (hub.endsWith('dist')) fs.rmSync(project.path('hub/src'), { recursive: true });
        server = await project.serve(name, ['dev', '--hub', hub]);
        const counts = await open(page, ['hub', name]);
        expect(server.output).toContain(`Compiled ${name}\n`);
        project.edit(
          counterFile(name),
          /after|mended/.exec(project.read(counterFile(name)))?.[0] ?? 'before',
          'live',
        );
        await expect(page.locator(`#${name}`)).toHaveText(`${name} live ${counts[name]}`);
        await page.goto('about:blank');
        await server.stop();
      }
    });
  });
}
