import { expect } from '@playwright/test';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { test as withBucket } from '../store/servers.ts';
import { get, needing, offering, poll, test } from './site.ts';

/** Output less what differs from run to run. */
const plain = (text) =>
  text
    .replace(/[\da-f]{32}/g, 'SECRET')
    .replace(/[\da-f]{16}/g, 'ID')
    .replace(/\d{4}-\S+Z/g, 'TIME');

test('the commands say what they did, and what a store holds', async ({ site }) => {
  const said = async (folder, command, ...args) => {
    const { code, output } = await site.run(folder, [command, site.store, ...args]);
    return `${code ? 'FAILED ' : ''}${plain(output).trim()}`;
  };
  site.libs(offering('one'));
  await site.esmx('libs', 'publish');
  await site.deploy('shop', 'old', needing('one'));
  expect(await said('', 'stage')).toBe('The store has no stages.');

  site.libs({ ...offering('two'), version: '2.0.0' });
  expect(await said('libs', 'publish', '--stage', 'feature/two')).toMatch(
    /^\[esmx\] Staged libs 2.0.0, release ID, in feature\/two\n.*site: \?esmx-preview=SECRET\n.*does not link yet.*MISSING_NAME/s,
  );
  for (const flag of ['--promote', '--share=1']) {
    expect(await said('', 'stage', 'feature/two', flag)).toMatch(/^FAILED.*WOULD_BREAK.*"one"/s);
  }
  await site.deploy('shop', 'new', { ...needing('two'), version: '1.10.0' }, '--stage=feature/two');
  await site.deploy('blog', 'new', {}, '--stage=feature/two');
  await site.deploy('shop', 'later', needing('one'));
  const listing = `feature/two (2.5% of visitors)
   libs  2.0.0   ID  TIME  in place of ID
   shop  1.10.0  ID  TIME  in place of ID, which is newer
   blog  1.0.0   ID  TIME  its first release
   Preview: ?esmx-preview=SECRET`;
  expect(await said('', 'stage', 'feature/two', '--share', '2.5%')).toBe(listing);
  const { url } = await site.serveStore();
  expect(plain((await site.run('', ['stage', url])).output).trim()).toBe(listing);
  expect(await site.stage()).toMatchObject([
    { name: 'feature/two', share: 2.5, problems: [], releases: [{}, {}, { current: null }] },
  ]);
  expect((await site.esmx('', 'releases')).blog).toMatchObject({
    current: null,
    releases: [{ stages: ['feature/two'] }],
  });
  expect(await said('', 'releases', '--module=shop')).toBe(`shop
   ID  TIME  1.0.0   (current)
   ID  TIME  1.10.0  (stage feature/two)
   ID  TIME  1.0.0`);
  site.remote('shop', 'unfit', needing('three'));
  expect(await said('shop', 'publish', '--stage=feature/two')).toMatch(/^FAILED.*has visitors/s);

  for (const [args, words] of [
    [['feature/to', '--drop'], /NO_SUCH_STAGE.*Did you mean "feature\/two"/s],
    [['--promote'], /needs the name of a stage/],
    [['feature/two', '--drop', '--promote'], /cannot be given together/],
    [['feature/two', '--share=101'], /not a percentage/],
    [['feature/two', '--share='], /not a percentage/],
    [['<b>', '--drop'], /cannot name a stage/],
  ]) {
    expect(await said('', 'stage', ...args)).toMatch(new RegExp(`^FAILED.*${words.source}`, 's'));
  }
  // An unset shell variable must not publish to everyone.
  expect(await said('shop', 'publish', '--stage=')).toMatch(/^FAILED.*cannot name a stage/s);

  expect(await said('', 'stage', 'feature/two', '--promote')).toBe(
    `[esmx] Promoted libs 2.0.0, release ID, in place of ID
[esmx] Promoted shop 1.10.0, release ID, in place of ID
[esmx] Promoted blog 1.0.0, release ID`,
  );
  expect(await said('', 'releases')).toContain('1.10.0  (current; promoted with libs, blog)');
  expect(await said('shop', 'rollback')).toBe(
    `[esmx] Rolled back to shop 1.0.0, release ID, in place of ID
[esmx] Rolled back to libs 1.0.0, release ID, in place of ID
[esmx] Withdrew blog, whose first release was ID`,
  );
});

test('a remote that only claims a prefix is previewed, promoted and withdrawn', async ({
  site,
}) => {
  const entry = `import mounts from 'esmx:mounts';
    export default (rc) => { rc.html = '<h1>' + mounts.map(({ path }) => path) + '</h1></body>'; };`;
  const imports = { 'esmx:mounts': ['default'] };
  writeBuild(site.path('hub'), 'hub', { entry, imports, options: 'store: { mounts: true }' });
  await site.esmx('libs', 'publish');
  const [hub, late] = await Promise.all([site.follow(), site.follow('--poll', '0')]);
  const mount = { path: '/news', label: 'News', export: 'routes' };
  const exports = { routes: 'export default {};' };
  const { urls } = writeBuild(site.path('news'), 'news', { exports, mount });
  const { preview } = await site.esmx('news', 'publish', '--stage', 'news');
  await poll(hub, `/${preview}`).toBe('/news');
  expect((await get(hub)).words).toBe('');
  expect((await get(late, urls.routes)).text).toBe(exports.routes);
  await site.stage('news', '--promote');
  await poll(hub).toBe('/news');
  expect((await site.run('news', ['rollback', site.store, '--wait', hub.url])).code).toBe(0);
  expect([(await get(hub)).words, (await get(await site.follow())).words]).toEqual(['', '']);
  await site.esmx('news', 'publish');
  await poll(hub).toBe('/news');
});

withBucket('a stage lives in a bucket as in a folder', async ({ site, bucket }) => {
  const { location } = await bucket('fauxqs');
  const esmx = async (folder, command, ...args) => {
    const { code, output } = await site.run(folder, [command, location, ...args]);
    expect(code, output).toBe(0);
    return output;
  };
  for (const name of ['shop', 'blog']) await esmx(name, 'publish');
  const hub = await site.follow('--store', location);
  const words = async (query = '') => (await get(hub, `/${query}`)).text.split('\n')[0];
  for (const name of ['shop', 'blog']) {
    site.remote(name, 'new');
    await esmx(name, 'publish', '--stage', 'next', '--wait', hub.url);
  }
  const [{ preview }] = JSON.parse(await esmx('', 'stage', '--json'));
  expect([await words(preview), await words()]).toEqual(['new,new', 'local,local']);
  await esmx('', 'stage', 'next', '--promote', '--wait', hub.url);
  expect(await words()).toBe('new,new');
  await esmx('shop', 'rollback', '--wait', hub.url);
  expect(await words()).toBe('local,local');
});
