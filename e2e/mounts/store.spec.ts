import fs from 'node:fs';
import { expect } from '@playwright/test';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { shows, test, wordsOf } from '../deploy/site.ts';
import { links } from '../support/project.ts';

/** Shows each mount with its word. A mount's own page throws if its routes say so. */
const ENTRY = `import mounts from 'esmx:mounts';
export default async (rc) => {
  const words = [];
  for (const { path, lazy } of mounts) {
    const word = await lazy().then((all) => all.default, () => 'failed');
    if (word === 'throws' && rc.params.url === path) throw new Error('A broken page');
    words.push(path + ' ' + word);
  }
  rc.html = words.join() + '\\n';
};`;

function hub(site, options = 'store: { mounts: true }', linked = {}) {
  writeBuild(site.path('hub'), 'hub', {
    entry: ENTRY,
    imports: { 'esmx:mounts': ['default'] },
    links: linked,
    options,
  });
}

function team(site, name, word, { path = `/${name}`, code = '', ...more } = {}) {
  const mount = { path, label: name, export: 'routes' };
  const exports = { routes: `${code}; export default '${word}';` };
  return writeBuild(site.path(name), name, { exports, mount, checkPaths: [path], ...more });
}

async function publish(site, name, word, more, ...flags) {
  const { urls } = team(site, name, word, more);
  await site.esmx(name, 'publish', ...flags);
  return urls.routes;
}

test('a hub takes the mounts of its store only if it has opted in, and those that it links anyway', async ({
  site,
}) => {
  team(site, 'own', 'local');
  await publish(site, 'news', 'one');
  await site.esmx('libs', 'publish');
  hub(site, '', links('own'));
  const closed = await site.follow();
  expect(await wordsOf(closed)).toBe('/own local');
  await closed.stop();

  hub(site, undefined, links('own'));
  const open = await site.follow();
  expect(await wordsOf(open)).toBe('/news one,/own local');
  await publish(site, 'news', 'two', { path: '/zeitung' });
  await shows(open, '/own local,/zeitung two');
  // A release without a mount gives the prefix up.
  await publish(site, 'news', 'three', { mount: undefined });
  await shows(open, '/own local');
  await site.esmx('news', 'rollback');
  await shows(open, '/own local,/zeitung two');
});

test('a claim at, above or below another is refused at publish, and by a hub if forced', async ({
  site,
}) => {
  hub(site);
  await publish(site, 'news', 'one', { path: '/news/daily' });
  const server = await site.follow();
  for (const path of ['/news/daily', '/NEWS', '/news/daily/late']) {
    team(site, 'rival', 'one', { path });
    const { code, output } = await site.run('rival', ['publish', site.store]);
    expect([code, output]).toEqual([
      1,
      expect.stringMatching(/MOUNT_TAKEN.*rival.*news has \/news\/daily/),
    ]);
  }
  await site.esmx('rival', 'publish', '--force');
  await server.waitFor(/MOUNT_TAKEN.*Refused rival/);
  await publish(site, 'weekly', 'one', { path: '/news/weekly' });
  await shows(server, '/news/daily one,/news/weekly one');
  await server.stop();
  expect(await wordsOf(await site.follow())).toBe('/news/daily one,/news/weekly one');
});

test('a newcomer that is broken never shows, and keeps no hub from starting', async ({ site }) => {
  hub(site);
  await publish(site, 'good', 'one');
  const server = await site.follow();
  await publish(site, 'exits', 'one', { code: 'process.exit(1)' });
  await publish(site, 'page', 'throws');
  await publish(site, 'lonely', 'one', { links: links('nowhere') });
  for (const name of ['exits', 'page', 'lonely']) await server.waitFor(`Refused ${name}`);
  expect(await wordsOf(server)).toBe('/good one');
  await server.stop();

  expect(await wordsOf(await site.follow())).toBe('/good one');
  hub(site, `store: { mounts: true, cache: 'empty' }`);
  expect(await wordsOf(await site.follow())).toBe('/good one');
});

test('with the store away, a hub starts on the mounts that it last had', async ({ site }) => {
  hub(site);
  await publish(site, 'news', 'one');
  await (await site.follow()).stop();
  fs.renameSync(site.store, `${site.store}-away`);
  expect(await wordsOf(await site.follow())).toBe('/news one');
});

test("a hub serves a newcomer's files before it has taken it, for another hub's pages", async ({
  site,
}) => {
  hub(site);
  await publish(site, 'news', 'one');
  const slow = await site.follow('--poll', '0');
  const file = await publish(site, 'late', 'one');
  expect(await (await fetch(slow.url + file)).text()).toContain("export default 'one'");
  expect(await wordsOf(slow, '/late/unknown.12345678.js')).toBe('/news one');
});

test('a bad mount is named, with what is accepted', async ({ site }) => {
  const build = async (mount) => {
    site.write({
      'bad/package.json': { name: 'bad', devDependencies: { '@esmx/rspack': '*' } },
      'bad/src/routes.js': 'export const routes = [];',
      'bad/src/entry.node.ts': `export default { types: false, mount: ${mount}, modules: { exports: [{ routes: './src/routes.js' }] } };`,
    });
    return (await site.run('bad', ['build'])).output;
  };
  for (const mount of [
    "'/a'",
    '{}',
    "{ path: '/' }",
    "{ path: 'a' }",
    "{ path: '/:id' }",
    "{ path: '/a/../b' }",
  ]) {
    expect(await build(mount)).toMatch(/BAD_OPTION.*mount.*'\/orders'/s);
  }
  expect(await build("{ path: '/größen/' }")).toMatch(/BAD_MOUNT.*"routes"/);
});
