import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { StoreCopy } from '../src/release/follow/copy.ts';
import { paced } from '../src/release/follow/other-releases.ts';
import { LIMITS, parsePointer, parseRelease, toDocument } from '../src/release/format.ts';
import { publish } from '../src/release/publish/publish.ts';
import { WritableStore } from '../src/release/publish/store.ts';
import { parseKey } from '../src/release/signing.ts';
import { openTransport } from '../src/release/transport.ts';
import { readArtifact } from '../src/site/artifact.ts';
import { contentPath, snapshot, writeBuild } from './store-builds.ts';

let root, store;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-trust-'));
  store = new WritableStore(path.join(root, 'store'));
});
afterEach(() => fs.rmSync(root, { recursive: true }));

async function put(more, options) {
  const { dist } = writeBuild(path.join(root, 'shop'), 'shop', more);
  return (await publish(store, readArtifact(dist), { keep: 20, ...options })).release.id;
}
const copyWith = (...keys) => new StoreCopy(store, path.join(root, 'cache'), keys);
const install = (id, ...keys) =>
  copyWith(...keys)
    .module('shop')
    .install(id, true);

describe('documents', () => {
  const file = { size: 1, sha256: 'a'.repeat(64) };
  const parse = (changes) => () => {
    const release = { format: 1, module: 'shop', version: '1', files: {}, public: {}, ...changes };
    parseRelease(toDocument(release), 'release.json', 'shop');
  };
  const many = (count, size) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, at) => [`server/${at}`, { ...file, size }]),
    );

  test.each([
    '../a',
    '/a',
    'server/../../a',
    'server/..',
    'server/a\\..\\b',
    'C:/a',
    'release.json',
  ])('the path %s is refused', (name) =>
    expect(parse({ files: { [name]: file } })).toThrow('outside its folder'),
  );

  test.each([
    [
      'a path for a hash',
      { files: { 'server/a': { ...file, sha256: '../a' } } },
      'no size and hash',
    ],
    [
      'a server file as public',
      { files: { 'server/a': file }, public: { '../server/a': {} } },
      'no public file',
    ],
    ["another module's name", { module: 'blog' }, 'not a release of shop'],
    ['a newer format', { format: 2 }, 'NEWER_STORE'],
    ['too many files', { files: many(LIMITS.files + 1, 1) }, 'more than 20000 files'],
    ['too large a file', { files: many(1, LIMITS.fileBytes + 1) }, 'more than 128 MiB'],
    ['too many bytes', { files: many(9, LIMITS.fileBytes) }, 'larger than 1024 MiB'],
  ])('a release with %s is refused', (_, changes, words) => expect(parse(changes)).toThrow(words));

  test('a pointer names only listed releases, and may have a byte-order mark and CRLF', () => {
    const pointer = (id) => ({
      format: 1,
      current: id,
      releases: [{ id, version: '1', published: '' }],
    });
    const good = pointer('0123456789abcdef');
    const text = `\uFEFF${toDocument(good).toString().replaceAll('\n', '\r\n')}`;
    expect(parsePointer(Buffer.from(text), 'p')).toEqual(good);
    for (const bad of [pointer('../../x'), { ...good, releases: [] }]) {
      expect(() => parsePointer(toDocument(bad), 'p')).toThrow('BAD_RELEASE');
    }
  });
});

describe('signatures', () => {
  const [ours, theirs] = [generateKeyPairSync('ed25519'), generateKeyPairSync('ed25519')];

  test('are insisted on, even for a release that is on this disk already', async () => {
    const id = await put({});
    await install(id);
    await expect(install(id, ours.publicKey)).rejects.toThrow('is not signed');
    await put({}, { key: theirs.privateKey });
    await expect(install(id, ours.publicKey)).rejects.toThrow('no key that this hub trusts');
    await put({}, { key: ours.privateKey });
    for (const { publicKey } of [ours, theirs]) await install(id, publicKey);
  });

  test('do not carry over to another release', async () => {
    const signed = await put({}, { key: ours.privateKey });
    const other = await put({ version: '6.6.6' }, { force: true });
    const sig = (id) => path.join(store.location, `private/shop/releases/${id}.sig`);
    fs.copyFileSync(sig(signed), sig(other));
    await expect(install(other, ours.publicKey)).rejects.toThrow('BAD_SIGNATURE');
  });

  test('need the right kind of key, whose text is never shown', () => {
    const secret = ours.privateKey.export({ type: 'pkcs8', format: 'pem' });
    const pem = (key) => key.export({ type: 'spki', format: 'pem' });
    expect(() => parseKey(secret, 'public', 'k')).toThrow(
      /^\[BAD_KEY\] k is not.*a private key\.\n/,
    );
    expect(() => parseKey(pem(ours.publicKey), 'private', 'k')).toThrow('cannot be decoded');
    const { publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    expect(() => parseKey(pem(publicKey), 'public', 'k')).toThrow('its type is ec');
    expect(parseKey(secret.replaceAll('\n', '\r\n'), 'private', 'k').type).toBe('private');
  });
});

describe("a hub's copy", () => {
  test('has what production needs, mends itself, and takes unchanged files from itself', async () => {
    const files = { plain: { 'big.txt': 'unchanged' }, extra: { 'types/a.d.ts': '' } };
    const module = copyWith().module('shop');
    const first = await put(files);
    const { folder } = await module.install(first, true);
    expect(fs.readdirSync(folder).sort()).toEqual(['client', 'release.json', 'server']);
    const whole = snapshot(folder);
    fs.writeFileSync(path.join(folder, 'client/big.txt'), 'altered');
    await install(first);
    expect(snapshot(folder)).toEqual(whole);

    const second = await put({ ...files, version: '2.0.0' });
    fs.rmSync(contentPath(store.location, 'shop', second, /big.txt$/));
    expect(snapshot((await module.install(second, true)).folder)['client/big.txt']).toBe(
      'unchanged',
    );
  });

  test('loses the releases that are neither remembered nor in use', async () => {
    const copy = copyWith();
    const module = copy.module('shop');
    const ids = [];
    for (const version of ['1', '2', '3']) {
      ids.push(await put({ version }));
      fs.utimesSync((await module.install(ids.at(-1), true)).folder, 0, 0);
    }
    await copy.remember('good', { shop: ids[0] });
    await module.markUsed(ids[1]);
    await copy.prune();
    expect(ids.map((id) => fs.existsSync(module.pathOf(id)))).toEqual([true, true, false]);
    expect(fs.existsSync((await module.install(ids[2], true)).folder)).toBe(true);
  });
});

describe('a store at a URL', () => {
  async function serve(listener) {
    const server = createServer(listener).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    return openTransport(`http://127.0.0.1:${server.address().port}`);
  }

  // Opening sends nothing: these are refused by their text alone.
  test.each([
    ['http://store.invalid', 'INSECURE_STORE'],
    ['http://127.0.0.1.invalid', 'INSECURE_STORE'],
    ['ftp://store.invalid', 'BAD_STORE'],
    ['s3://bucket/a/../b', 'BAD_STORE'],
    ['s3://me:secret@bucket/a', /BAD_STORE\] s3:\/\/bucket\/a cannot/],
    ['https://me:secret@store.invalid/a?secret', /BAD_STORE\] https:\/\/store.invalid\/a cannot/],
  ])('%s is refused', (url, words) => expect(() => openTransport(url)).toThrow(words));

  test('is not followed through a redirect, nor read past the expected size', async () => {
    const transport = await serve((req, res) => {
      if (req.url === '/moved') res.writeHead(302, { location: '/endless' }).end();
      else res.write(Buffer.alloc(5000));
    });
    await expect(transport.read('moved', 100)).rejects.toThrow('status 302');
    await expect(transport.read('endless', 100)).rejects.toThrow('larger than 100 bytes');
  });

  test('is polled conditionally, once the file is too old to change within its second', async () => {
    const statuses = [];
    let modified = new Date(Date.now() + 60_000);
    const transport = await serve((req, res) => {
      statuses.push(req.headers['if-none-match'] === '"a"' ? 304 : 200);
      res.writeHead(statuses.at(-1), { etag: '"a"', 'last-modified': modified.toUTCString() });
      res.end('body');
    });
    await transport.poll('file', 9);
    modified = new Date(0);
    for (const _ of [1, 2]) expect(String(await transport.poll('file', 9))).toBe('body');
    expect(statuses).toEqual([200, 200, 304]);
  });
});

test('look-ups share runs, and none is answered by a run that began before it', async () => {
  let runs = 0;
  const lookUp = paced(async () => ++runs);
  expect(await lookUp()).toBe(1);
  expect(new Set(await Promise.all(Array.from({ length: 500 }, lookUp)))).toEqual(new Set([2]));
});
