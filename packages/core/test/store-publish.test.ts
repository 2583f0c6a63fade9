import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { withLock } from '../src/release/publish/lock.ts';
import { publish } from '../src/release/publish/publish.ts';
import { rollback } from '../src/release/publish/rollback.ts';
import { WritableStore } from '../src/release/publish/store.ts';
import { FolderStorage } from '../src/release/storage/folder.ts';
import { readArtifact } from '../src/site/artifact.ts';
import { contentPath, snapshot, writeBuild } from './store-builds.ts';

let root, store;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx storé '));
  store = new WritableStore(path.join(root, 'store'));
});
afterEach(() => fs.rmSync(root, { recursive: true }));

const build = (name, more) =>
  writeBuild(fs.mkdtempSync(path.join(root, 'build-')), name, more).dist;
const send = async (dist, options) =>
  (await publish(store, readArtifact(dist), { keep: 20, ...options })).release.id;
const put = (name, more, options) => send(build(name, more), options);
const says = (word) => ({ exports: { page: `export const word = '${word}';` } });
const links = (...names) => Object.fromEntries(names.map((name) => [name, `../${name}/dist`]));
const hub = (imports, ...names) => ({ entry: '//', imports, links: links(...names) });
const current = async (name) => (await store.pointer(name)).current;
const publicFiles = () => snapshot(path.join(store.location, 'public'));

async function refusal(work) {
  const before = snapshot(store.location);
  const error = await work().then(
    () => expect.unreachable(),
    (thrown) => thrown,
  );
  expect(snapshot(store.location)).toEqual(before);
  return error.diagnostics.map(({ code, module }) => `${code} ${module}`);
}

describe('publishing', () => {
  test('equal builds are one release, and publishing it again mends its files', async () => {
    const id = await put('@team/shop', says('one'));
    const whole = snapshot(store.location);
    fs.writeFileSync(contentPath(store.location, '@team/shop', id, /^server\/page/), 'damaged');
    expect(await put('@team/shop', says('one'))).toBe(id);
    expect(snapshot(store.location)).toEqual(whole);
    expect(await store.modules()).toEqual(['@team/shop']);
  });

  test('public/ gets what the client manifest lists, and nothing else', async () => {
    const extra = {
      'client/page.js.map': 'map',
      'dev/client/a.js': 'dev',
      'types/a.d.ts': 'types',
    };
    const id = await put('shop', { ...says('one'), extra });
    expect(Object.keys(publicFiles()).sort()).toEqual([
      expect.stringMatching(/^shop\/page\.\w+\.js$/),
      expect.stringMatching(/^shop\/page\.\w+\.js\.gz$/),
    ]);
    const names = Object.keys((await store.release('shop', id)).files);
    expect(names).toEqual(expect.arrayContaining(['dev/client/a.js', 'types/a.d.ts']));
    expect(names.filter((name) => /\.map$|^node/.test(name))).toEqual([]);
  });

  test('a build that was edited or lost a file is refused', async () => {
    const dist = build('shop', { plain: { 'a.txt': 'built' } });
    fs.writeFileSync(path.join(dist, 'client/a.txt'), 'edited');
    await expect(send(dist)).rejects.toThrow(/BAD_BUILD.*changed since/);
    fs.rmSync(path.join(dist, 'client/a.txt'));
    await expect(send(dist)).rejects.toThrow(/BAD_BUILD.*missing/);
    expect(fs.existsSync(store.location)).toBe(false);
  });

  test('an immutable name never gets other content', async () => {
    await put('shop', { plain: { 'a.txt': 'one' }, plainIsImmutable: true });
    const other = () => put('shop', { plain: { 'a.txt': 'two' }, plainIsImmutable: true });
    expect(await refusal(other)).toEqual(['FILE_CONFLICT undefined']);
  });

  test('a folder that holds other things is not made a store, nor is a URL', async () => {
    store = new WritableStore(root);
    await expect(put('shop')).rejects.toThrow(/BAD_STORE.*holds other files/);
    expect(() => new WritableStore('https://localhost/store')).toThrow(/only a folder/);
  });

  test('a signed module does not get an unsigned release by mistake', async () => {
    await put('shop', says('one'), { key: generateKeyPairSync('ed25519').privateKey });
    expect(await refusal(() => put('shop', says('two')))).toEqual(['BAD_SIGNATURE shop']);
  });

  test('the newest releases stay, with the one to roll back to, and only their files', async () => {
    const ids = [];
    for (const word of ['a', 'b', 'c']) ids.push(await put('shop', says(word)));
    await rollback(store, 'shop', { to: ids[0] });
    fs.writeFileSync(path.join(store.location, 'public/shop/.left-by-a-killed-publisher.tmp'), '');
    ids.push(await put('shop', says('d'), { keep: 3 }));
    const { releases } = await store.pointer('shop');
    expect(releases.map(({ id }) => id)).toEqual([ids[3], ids[2], ids[0]]);
    expect(Object.keys(publicFiles())).toHaveLength(6);
    expect(Object.values(snapshot(store.location)).join()).not.toContain("word = 'b'");
  });
});

describe('rolling back', () => {
  test('goes to the release that was replaced, never to one that was rolled back from', async () => {
    const good = await put('shop', { plain: { 'note.txt': 'good' } });
    const bad = await put('shop', { plain: { 'note.txt': 'bad' } });
    await rollback(store, 'shop');
    await put('shop', { plain: { 'note.txt': 'next' } });
    await rollback(store, 'shop');
    expect([await current('shop'), publicFiles()['shop/note.txt']]).toEqual([good, 'good']);
    expect(await refusal(() => rollback(store, 'shop'))).toEqual(['NO_SUCH_RELEASE shop']);
    await rollback(store, 'shop', { to: bad.slice(0, 6) });
    expect(await current('shop')).toBe(bad);
  });

  test('refuses an unknown module or release, and a release that is damaged', async () => {
    const first = await put('shop', says('one'));
    await put('shop', says('two'));
    fs.rmSync(contentPath(store.location, 'shop', first, /^server\/page/));
    await expect(rollback(store, 'shops')).rejects.toThrow('NOT_IN_STORE');
    await expect(rollback(store, 'shop', { to: 'xyz' })).rejects.toThrow('NO_SUCH_RELEASE');
    expect(await refusal(() => rollback(store, 'shop'))).toEqual(['BAD_RELEASE undefined']);
  });
});

describe('the check against the store', () => {
  test('protects consumers from a publish and from a rollback, unless forced', async () => {
    await put('shop', { exports: { page: 'export const old = 1;' } });
    await put('shop', says('one'));
    await put('hub', hub({ 'shop/page': ['word'] }, 'shop'));
    const renamed = { exports: { page: 'export const term = 1;' } };
    const expected = ['WOULD_BREAK shop', 'MISSING_NAME hub'];
    expect(await refusal(() => put('shop', renamed))).toEqual(expected);
    expect(await refusal(() => rollback(store, 'shop'))).toEqual(expected);
    expect(await put('shop', renamed, { force: true })).toBe(await current('shop'));
  });

  test('sees the providers that only the hub links', async () => {
    const usesReact = (range) => ({ imports: { react: [] }, ranges: { react: range } });
    await put('libs', { provides: { react: '19.0.0' } });
    const first = await publish(store, readArtifact(build('shop', usesReact('^19'))), { keep: 9 });
    expect(first.unchecked).toEqual(['react']);
    await put('hub', hub({}, 'shop', 'libs'));
    expect(await refusal(() => put('shop', usesReact('^18')))).toContain('VERSION_MISMATCH shop');
    expect(await refusal(() => put('libs', { provides: { react: '20.0.0' } }))).toContain(
      'VERSION_MISMATCH shop',
    );
    expect(await refusal(() => put('shop', { imports: { vue: [] } }))).toContain(
      'MISSING_PROVIDER shop',
    );
    expect(await refusal(() => put('shop', { links: links('new') }))).toContain(
      'NOT_IN_STORE shop',
    );
  });

  test('works in a store that holds only part of the site', async () => {
    await put('libs', { provides: { react: '19.0.0' } });
    await put('shop', {
      ...says('one'),
      reexports: ['local/all'],
      imports: { 'local/all': [] },
      links: links('local'),
    });
    await put('hub', hub({ 'shop/page': ['passedOn'], react: [] }, 'shop', 'libs', 'local'));
    expect(await refusal(() => put('libs', {}))).toContain('MISSING_PROVIDER hub');
    expect(await refusal(() => put('shop', {}))).toContain('MISSING_EXPORT hub');
  });

  test("lets a release through while another module's is broken", async () => {
    await put('shop', says('one'));
    await put('blog', says('one'));
    await put('hub', hub({ 'shop/page': ['word'], 'blog/page': ['word'] }, 'shop', 'blog'));
    await put('blog', {}, { force: true });
    expect(await put('shop', says('two'))).toBe(await current('shop'));
  });

  test('refuses a ring of links', async () => {
    await put('a', { links: links('b') });
    expect(await refusal(() => put('b', { links: links('a') }))).toContain('LINK_CYCLE undefined');
  });
});

describe('publishers at once', () => {
  test('lose no release, even in a store that does not exist yet', async () => {
    const ids = await Promise.all(['a', 'b', 'c', 'd'].map((word) => put('shop', says(word))));
    const { releases } = await store.pointer('shop');
    expect(releases.map(({ id }) => id).sort()).toEqual(ids.sort());
    expect(releases.map(({ previous }) => previous)).toEqual([
      ...releases.slice(1).map(({ id }) => id),
      undefined,
    ]);
  });

  test('cannot both pass with releases that break each other', async () => {
    await put('shop', says('one'));
    await put('hub', hub({}, 'shop'));
    const outcomes = await Promise.allSettled([
      put('shop', {}),
      put('hub', hub({ 'shop/page': ['word'] }, 'shop')),
    ]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  });

  test('one that stalls loses the lock, and learns so before it moves a pointer', async () => {
    const locks = path.join(root, '.locks');
    const storage = new FolderStorage(root);
    const held = await withLock(storage, async (isHeld) => {
      const before = await isHeld();
      fs.utimesSync(path.join(locks, fs.readdirSync(locks)[0]), 0, 0);
      await withLock(storage, async () => {});
      return [before, await isHeld()];
    });
    expect(held).toEqual([true, false]);
  });
});
