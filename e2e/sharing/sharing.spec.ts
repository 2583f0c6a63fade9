import fs from 'node:fs';
import { expect } from '@playwright/test';
import { linked, test } from '../support/page.ts';
import { links, module, Project } from '../support/project.ts';
import { BUILDERS, builtBy } from '../vite/builders.ts';
import { siteOf } from './site.ts';

test.describe.configure({ mode: 'default', timeout: 300_000 });

const SUBPATHS = {
  isOne: [true, true, true],
  counts: [1, 1],
  passedOn: [1, 1],
  values: [7, 'called', 'made', 'light', 'far'],
};

for (const builder of BUILDERS) {
  test.describe(`with ${builder}`, () => {
    let project;
    test.beforeAll(async () => {
      test.setTimeout(300_000);
      project = new Project(siteOf(builder));
      // Alone and first, so that it knows nothing of what its consumers import.
      expect(await project.build('libs')).not.toContain('Warning');
      // With no source beside it, it is taken as it was built.
      fs.renameSync(project.path('libs/src'), project.path('libs/away'));
      await project.build('hub');
    });
    test.afterAll(() => project.remove());

    for (const command of ['start', 'dev']) {
      test(`subpaths are shared and bindings are live, on both sides, under ${command}`, async ({
        page,
      }) => {
        if (command === 'dev') fs.renameSync(project.path('libs/away'), project.path('libs/src'));
        const server = await project.serve('hub', [command]);
        await page.goto(server.url, { timeout: 200_000 });
        await expect(page.locator('#browser')).not.toBeEmpty();
        for (const side of ['server', 'browser']) {
          expect(JSON.parse(await page.locator(`#${side}`).textContent())).toEqual({
            side,
            few: SUBPATHS,
            many: SUBPATHS,
            others: [299, 1, 1, 1, false],
            copies: [1, 1],
            live: { before: 0, level: 1, member: 1, passedOn: 1, required: 1, own: 4, deep: 1 },
            forms: [1, 1, [5, 6], 0, 3],
            real: [true, true, [2], true, true, 'function', '<i></i>'],
          });
        }
        for (const [name, width] of Object.entries({ base: 11, button: 12, theme: 13, twin: 14 })) {
          await expect(page.locator(`.${name}`)).toHaveCSS('width', `${width}px`);
        }
        await page.close();
        await server.stop();
      });
    }

    test('a page names no subpath that nobody imports, and loads in one round', async ({
      page,
    }) => {
      const server = await project.serve('hub');
      const requested = [];
      page.on('request', (request) => requested.push(new URL(request.url()).pathname));
      const html = await (await page.goto(server.url)).text();
      await expect(page.locator('#browser')).not.toBeEmpty();
      expect(new Set(html.match(/filler-\d+/g))).toEqual(new Set(['filler-299']));
      expect(html).not.toMatch(/effect|dark|preact.debug|react-dom.client|test-utils/);

      const { integrity } = JSON.parse(/type="importmap">(.*?)<\/script>/.exec(html)[1]);
      const scripts = requested.filter((url) => url.startsWith('/libs/') && url.endsWith('.js'));
      const late = scripts.filter((url) => !linked(html, 'modulepreload').includes(url));
      expect(scripts.filter((url) => !integrity[url])).toEqual(late);
      // What `later` loads with `import()`. Rspack has that of `many` in a pack already.
      const lazy = { rspack: [/^\/libs\/\d+\./], vite: [/^\/libs\/aside\./, /^\/libs\/aside\./] };
      expect(late).toEqual(lazy[builder].map((name) => expect.stringMatching(name)));
      expect(scripts.filter((url) => url.includes('/pack.')).length).toBeLessThan(12);
      await page.close();
      await server.stop();
    });

    test('a subpath that was left out is named, with the reason, once it is imported', async () => {
      const imports = ['few', 'many/es'].flatMap((from) =>
        ['pigment', 'stray', 'broken', 'disk'].map((name) => `import '${from}/${name}';`),
      );
      project.write(
        builtBy(
          builder,
          module('asks', {
            options: { types: false, modules: { links: links('libs') } },
            files: {
              'src/entry.client.ts': `${imports.join('')} import 'many/es/buton'; import 'many/dist/many';
          import 'some/a/b'; import 'some/c';`,
              'src/entry.server.ts': `import 'few/disk'; import 'many/es/disk'; export default () => {};`,
            },
          }),
        ),
      );
      const { code, output } = await project.run('asks', ['build']);
      expect(code).toBe(1);
      for (const from of ['few', 'many/es']) {
        const reason = (name) =>
          new RegExp(`"${from}/${name}" out for the client: (.*)`).exec(output)?.[1];
        expect(reason('pigment'), output).toContain('it needs "absent-peer"');
        expect(reason('stray')).toContain('it needs "stray-peer"');
        expect(reason('broken')).toContain('broken.js does not compile');
        expect(reason('disk')).toContain('it needs "node:path"');
      }
      expect(output).not.toContain('for the server');
      expect(output.match(/Add "pkg:some[^"]*/g)).toEqual(['Add "pkg:some/c']);
      expect(output).toContain('Did you mean "many/es/button"?');
      expect(output).toContain('Add "pkg:many/dist/many" to modules.exports of libs');
    });
  });
}
