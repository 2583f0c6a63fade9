import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { expect } from '@playwright/test';
import { extract } from 'tar';
import { linked, test } from '../support/page.ts';
import { Project, REPO, startServer } from '../support/project.ts';
import { BUILDERS } from '../vite/builders.ts';
import { kitSite } from './kit.ts';

test.describe.configure({ mode: 'default', timeout: 300_000 });

const NAMED = [true, true, true, true, 'red'];

/** Opens a page, and gives what it found on both sides and what the browser fetched for it. */
async function visit(page, server, query) {
  const responses = [];
  const note = (response) => responses.push(response);
  page.on('response', note);
  const html = await (await page.goto(`${server.url}/?${new URLSearchParams(query)}`)).text();
  await expect(page.locator('#browser')).not.toBeEmpty();
  page.off('response', note);
  const found = await page.locator('#browser').textContent();
  expect(await page.locator('#server').textContent()).toBe(found);
  const files = responses.filter((each) => /\/libs\/.*\.(js|css)$/.test(each.url()));
  const text = (await Promise.all(files.map((each) => each.text()))).join('');
  return {
    html,
    found: JSON.parse(found),
    urls: files.map((each) => new URL(each.url()).pathname),
    pieces: [...new Set(text.match(/(?<=<)\w+ \d+(?=>)/g))].sort(),
    styles: [...new Set(text.match(/(?<=\.)kit\d+(?=\{)/g))],
  };
}

/** Has each artifact's files, and nothing that a hub could make. */
async function startCdn(project) {
  const cdn = createServer(({ url }, res) => {
    const file = project.path(url.replace(/^\/(\w+)\//, '$1/dist/client/'));
    const type = url.endsWith('.css') ? 'text/css' : 'text/javascript';
    res.writeHead(200, { 'access-control-allow-origin': '*', 'content-type': type });
    res.end(fs.readFileSync(file));
  });
  await once(cdn.listen(0, '127.0.0.1'), 'listening');
  return cdn;
}

for (const builder of BUILDERS) {
  test.describe(`with ${builder}`, () => {
    let project;
    let server;
    test.beforeAll(async () => {
      test.setTimeout(300_000);
      project = new Project(kitSite(builder));
      expect(await project.build('libs')).not.toMatch(/warn|fail/i);
      // With no source beside it, it is taken as it was built, before any of its users.
      fs.renameSync(project.path('libs/src'), project.path('libs/away'));
      await project.build('hub');
      server = await project.serve('hub');
    });
    test.afterAll(() => project.remove());

    test('a page loads the parts that it imports, once each and in one round', async ({ page }) => {
      const { found, pieces, styles, urls, html } = await visit(page, server, { page: 'named' });
      expect({ found, pieces, styles }).toEqual({
        found: NAMED,
        pieces: ['kit 0'],
        styles: ['kit0'],
      });
      await expect(page.locator('.kit0')).toHaveCSS('width', '1px');
      const named = [...linked(html, 'modulepreload'), ...linked(html, 'stylesheet')];
      expect(urls.sort()).toEqual(named.filter((url) => url.startsWith('/libs/')).sort());

      const other = await visit(page, server, { page: 'other' });
      expect(other).toMatchObject({ found: ['<kit 1>'], pieces: ['kit 1'], styles: ['kit1'] });
    });

    test('a large module comes by the export, with its state and its effects', async ({ page }) => {
      const visited = await visit(page, server, { page: 'icon' });
      expect(visited).toMatchObject({ found: ['<icon 3>', 1, true], pieces: ['icon 3'] });
    });

    test('all other imports get the whole, of the same instance as the parts', async ({ page }) => {
      const pages = {
        namespace: [31, true],
        lazy: [31, true],
        default: ['kit', true],
        required: ['function', true],
      };
      for (const [name, expected] of Object.entries(pages)) {
        const { found, pieces } = await visit(page, server, { page: name });
        expect({ name, found, count: pieces.length }).toEqual({ name, found: expected, count: 24 });
      }
    });

    test('an index that does something, or does not deny it, comes whole', async ({ page }) => {
      const { found, pieces } = await visit(page, server, { page: 'effects' });
      expect(found).toEqual(['function', 'function', true]);
      expect(pieces).toEqual(expect.arrayContaining(['loud 9', 'plain 9']));
    });

    test('a worker bundles its own copy', async ({ page }) => {
      expect(await visit(page, server, { page: 'worker' })).toMatchObject({
        found: ['<icon 2>'],
        pieces: [],
      });
    });

    test('parts load under a CSP with the map as a script, and from a CDN', async ({ page }) => {
      const expected = { found: NAMED, pieces: ['kit 0'] };
      const strict = { page: 'named', nonce: 'c2VjcmV0', importmapMode: 'js' };
      expect(await visit(page, server, strict)).toMatchObject(expected);
      const cdn = await startCdn(project);
      const base = `http://127.0.0.1:${cdn.address().port}`;
      expect(await visit(page, server, { page: 'named', base })).toMatchObject(expected);
      cdn.close().closeAllConnections();
    });

    test('a hub of 0.1.0 gives the whole in place of each part', async ({ page }) => {
      const old = project.path('old');
      fs.mkdirSync(old);
      const file = path.join(REPO, 'e2e/promises/0.1.0.tgz');
      extract({ file, cwd: old, sync: true }, ['node_modules']);
      for (const part of ['libs', 'a', 'b', 'hub'].flatMap((name) => [
        `${name}/dist`,
        `${name}/package.json`,
      ]))
        fs.cpSync(project.path(part), path.join(old, part), { recursive: true });
      const hub = await startServer(['dist/index.mjs'], path.join(old, 'hub'));
      try {
        const { found, pieces } = await visit(page, hub, { page: 'named' });
        expect({ found, count: pieces.length }).toEqual({ found: NAMED, count: 24 });
        expect((await visit(page, hub, { page: 'default' })).found).toEqual(['kit', true]);
      } finally {
        await hub.stop();
      }
    });

    test('a remote takes up another name, and all files that were loaded keep their URLs', async ({
      page,
    }) => {
      const before = await visit(page, server, { page: 'named' });
      project.write({ 'b/src/theirs.js': `export { theme as theirs, W5 } from 'kit';` });
      await project.build('b');
      const after = await visit(page, await project.serve('hub'), { page: 'named' });
      expect(after).toMatchObject({ found: NAMED, pieces: ['kit 0', 'kit 5'] });
      expect(after.urls).toEqual(expect.arrayContaining(before.urls));
    });

    test('a name that the library lacks is told of as the source has it', async () => {
      project.write({ 'b/src/theirs.js': `export { them as theirs } from 'kit';` });
      const { output } = await project.run('b', ['build']);
      expect(output.match(/\[MISSING_NAME\]/g), output).toHaveLength(1);
      expect(output).toContain('"kit" from libs does not export "them". Did you mean "theme"?');
    });
  });
}
