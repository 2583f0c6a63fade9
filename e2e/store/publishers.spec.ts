// One algorithm, on each kind of storage. fauxqs honours conditional writes; s3rver ignores them.
import fs from 'node:fs';
import { expect } from '@playwright/test';
import { publish } from '../../packages/core/src/release/publish/publish.ts';
import { rollback } from '../../packages/core/src/release/publish/rollback.ts';
import { WritableStore } from '../../packages/core/src/release/publish/store.ts';
import { openStorage } from '../../packages/core/src/release/transport.ts';
import { readArtifact } from '../../packages/core/src/site/artifact.ts';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { test as base, s3Error } from './servers.ts';

const test = base.extend({
  open: async ({ site, bucket }, use) => {
    const { error } = console;
    const warnings = [];
    console.error = (...words) => warnings.push(words.join(' '));
    await use(async (kind) => {
      const { location, relay } = kind === 'folder' ? { location: site.store } : await bucket(kind);
      const storage = openStorage(location);
      const store = new WritableStore(storage);
      const build = (name, more) =>
        writeBuild(fs.mkdtempSync(site.path('build-')), name, more).dist;
      const put = async (more, { name = 'shop', through = storage, ...options } = {}) => {
        const artifact = readArtifact(build(name, more));
        const outcome = await publish(new WritableStore(through), artifact, {
          keep: 20,
          ...options,
        });
        return outcome.release.id;
      };
      /** In place of the wait for a lock to lapse. */
      const lapse = async () => {
        for (const { file } of await storage.list('.locks')) await storage.remove(file);
      };
      return { location, relay, storage, store, put, lapse, warnings };
    });
    console.error = error;
  },
});

const says = (word) => ({
  exports: { page: `export const word = '${word}';` },
  plain: { 'note.txt': word, [`only-${word}.txt`]: word },
});

/** Reads all that hubs and a CDN could ask for, and gives the pointer. */
async function expectWhole({ store, storage }) {
  const pointer = await store.pointer('shop');
  const exposed = (await storage.list('public/shop')).map(({ file }) => file);
  for (const { id } of pointer?.releases ?? []) {
    const release = await store.release('shop', id);
    await Promise.all(Object.keys(release.files).map((name) => store.content(release, name)));
    for (const name of Object.keys(release.public))
      expect(exposed).toContain(`public/shop/${name}`);
  }
  return pointer;
}

/** A storage whose changes go through `around(verb, file, act)`. */
function watched(storage, around) {
  return new Proxy(storage, {
    get(_, verb) {
      if (typeof storage[verb] !== 'function') return storage[verb];
      const isChange = ['write', 'replace', 'touch', 'remove'].includes(verb);
      return (...args) => {
        const act = () => storage[verb](...args);
        return isChange ? around(verb, args[0], act) : act();
      };
    },
  });
}

/** A storage on which nothing happens after that many changes, as if its user had been killed. */
function dyingAfter(count, storage) {
  let left = count;
  const dying = watched(storage, (verb, _, act) => {
    if (verb !== 'touch') left--;
    return left < 0 ? Promise.reject(new Error('killed')) : act();
  });
  return { through: dying, hasDied: () => left < 0 };
}

for (const kind of ['folder', 'fauxqs', 's3rver']) {
  test.describe(kind, () => {
    test('a publisher that dies at any step leaves a whole store, which the next one tidies', async ({
      open,
    }) => {
      const place = await open(kind);
      const { put, storage, store, lapse } = place;
      await put(says('first'));
      let current = await put(says('second'));
      const outcomes = new Set();
      // The steps are the same everywhere, and cheap only in a folder.
      for (let steps = 0; ; steps += { folder: 1, fauxqs: 5, s3rver: 13 }[kind]) {
        const { through, hasDied } = dyingAfter(steps, storage);
        await put(says(`try${steps}`), { through, keep: 2 }).catch((error) => {
          expect(error.message).toContain('killed');
        });
        const pointer = await expectWhole(place);
        outcomes.add(pointer.current === current ? 'old' : 'new');
        if (pointer.current === current) {
          expect(String(await storage.read('public/shop/note.txt', 99))).not.toBe(`try${steps}`);
        }
        if (!hasDied()) break;
        await lapse();
        current = await put(says(`after${steps}`), { keep: 2 });
      }
      expect([...outcomes]).toEqual(['old', 'new']);
      expect((await store.pointer('shop')).releases).toHaveLength(2);
      // Two releases of a script and a text each, the shared note, and a compressed copy of all.
      expect(await storage.list('public/shop')).toHaveLength(10);
      expect(await storage.list('.locks')).toEqual([]);
    });

    test('so does one that dies while making the store, or rolling back', async ({ open }) => {
      for (const steps of kind === 'folder' ? [0, 1, 2, 3] : [2]) {
        const place = await open(kind);
        await expect(place.put(says('a'), dyingAfter(steps, place.storage))).rejects.toThrow(
          'killed',
        );
        await place.lapse();
        const ids = [await place.put(says('a')), await place.put(says('b'))];
        const dying = new WritableStore(dyingAfter(steps, place.storage).through);
        await expect(rollback(dying, 'shop')).rejects.toThrow('killed');
        expect((await expectWhole(place)).current).toBe(ids[steps < 2 ? 1 : 0]);
        if (kind === 'folder') fs.rmSync(place.location, { recursive: true });
      }
    });

    test('publishers at once lose no release, even in a store that does not exist yet', async ({
      open,
    }) => {
      const place = await open(kind);
      const alone = (more, name?) =>
        place.put(more, { name, through: openStorage(place.location) });
      const others = [alone(says('a'), 'blog'), alone(says('a'), '@team/cart')];
      const ids = await Promise.all(['a', 'b', 'c', 'd'].map((word) => alone(says(word))));
      await Promise.all(others);
      const { releases } = await expectWhole(place);
      expect(releases.map(({ id }) => id).sort()).toEqual(ids.sort());
      const modules = ['@team/cart', 'blog', 'shop'];
      expect(await place.store.modules()).toEqual(modules);
      expect(JSON.parse(await place.storage.read('store.json', 999))).toEqual({
        format: 1,
        modules,
      });
      const warned = place.warnings.filter((text) => text.includes('conditional writes'));
      expect(warned).toHaveLength(kind === 's3rver' ? 6 : 0);
    });

    test('two that break each other cannot both pass', async ({ open }) => {
      const { put } = await open(kind);
      const hub = (imports) => ({ entry: '//', imports, links: { shop: '../shop/dist' } });
      await put(says('one'));
      await put(hub({}), { name: 'hub' });
      const outcomes = await Promise.allSettled([
        put({}),
        put(hub({ 'shop/page': ['word'] }), { name: 'hub' }),
      ]);
      expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['WOULD_BREAK', undefined]);
    });

    for (const [step, isThere] of [
      ['its uploads', (_, file) => file.includes('/releases/')],
      ['the move of the pointer', (verb, file) => verb === 'replace' && /pointer/.test(file)],
    ]) {
      test(`one that stalls before ${step} does not undo the next`, async ({ open }) => {
        const place = await open(kind);
        await place.put(says('first'));
        let next;
        const through = watched(place.storage, async (verb, file, act) => {
          if (isThere(verb, file))
            await place.lapse().then(async () => (next = await place.put(says('next'))));
          return act();
        });
        await expect(place.put(says('stalled'), { through })).rejects.toThrow(
          /LOCKED.*not changed/,
        );
        expect((await expectWhole(place)).current).toBe(next);
      });
    }
  });
}

/** Holds a publisher's write of the pointer on its way to the server, while another publishes. */
async function overtaken({ relay, put, lapse }) {
  await put(says('first'));
  let next;
  relay.intercept = async (request, pass) => {
    if (request.method !== 'PUT' || !request.file.endsWith('pointer.json')) return pass(request);
    relay.intercept = (each) => pass(each);
    await lapse();
    next = await put(says('next'));
    return pass(request);
  };
  const error = await put(says('late')).catch((thrown) => thrown);
  return { next, error };
}

test('a write that arrives late fails its condition', async ({ open }) => {
  const place = await open('fauxqs');
  const { next, error } = await overtaken(place);
  expect(error.message).toMatch(/STORE_LOCKED.*not changed/);
  expect((await expectWhole(place)).current).toBe(next);
});

test('where conditions are ignored it lands, and its publisher says so', async ({ open }) => {
  const place = await open('s3rver');
  const { next, error } = await overtaken(place);
  expect((await place.store.pointer('shop')).current).not.toBe(next);
  expect(error.message).toMatch(/PUBLISH_UNFINISHED.*STORE_LOCKED.*may have undone/s);
  expect(await place.put(says('next'))).toBe(next);
  expect((await place.store.pointer('shop')).current).toBe(next);
  await expectWhole(place);
});

const isPointerWrite = ({ method, file }) => method === 'PUT' && file.endsWith('pointer.json');
const isConditional = ({ method, headers }) =>
  method === 'PUT' && (headers['if-match'] ?? headers['if-none-match']);

for (const [fault, applies, answer, isWarned] of [
  ['loses the answer to a write', isPointerWrite, (sent) => sent().then(() => undefined), false],
  [
    'answers 409 to a race',
    isPointerWrite,
    () => s3Error(409, 'ConditionalRequestConflict'),
    false,
  ],
  ['rejects conditions', isConditional, () => s3Error(501, 'NotImplemented'), true],
  ['fails true conditions', isConditional, () => s3Error(412, 'PreconditionFailed'), true],
]) {
  test(`a server that ${fault} gets the release once`, async ({ open }) => {
    const place = await open('fauxqs');
    let faults = 0;
    place.relay.intercept = (request, pass) =>
      applies(request) && (faults++ === 0 || isWarned)
        ? answer(() => pass(request))
        : pass(request);
    const id = await place.put(says('one'));
    expect(await expectWhole(place)).toMatchObject({ current: id, releases: [{ id }] });
    expect([faults > 0, place.warnings.length > 0]).toEqual([true, isWarned]);
  });
}

test('a server that takes ETags without quotes, as Ceph does, is held to them', async ({
  open,
}) => {
  const { relay, put, warnings } = await open('fauxqs');
  relay.intercept = (request, pass) =>
    request.headers['if-match']?.includes('"') ? s3Error(412, 'PreconditionFailed') : pass(request);
  for (const word of ['a', 'b']) await put(says(word));
  expect(relay.log.findLast(isPointerWrite).headers['if-match']).toMatch(/^\w{32}$/);
  expect(warnings).toEqual([]);
});

test('one that stalls while pruning stops, and says so', async ({ open }) => {
  const place = await open('folder');
  const plain = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`${at}.txt`, `${at}`]));
  await place.put({ plain });
  await place.put(says('second'));
  const through = watched(place.storage, (verb, _, act) =>
    verb === 'remove' ? place.lapse().then(act) : act(),
  );
  await expect(place.put(says('third'), { through, keep: 2 })).rejects.toThrow(
    /PUBLISH_UNFINISHED.*lost its lock/s,
  );
  await expectWhole(place);
  expect((await place.storage.list('public/shop')).length).toBeGreaterThan(100);
});

test('a listing is read past its first page', async ({ open }) => {
  const { relay, put, storage } = await open('fauxqs');
  // Pages of three stand for those of a thousand.
  relay.intercept = (request, pass) =>
    pass({ ...request, url: request.url.replace('list-type=2', '$&&max-keys=3') });
  for (const word of ['a', 'b', 'c']) await put(says(word), { keep: 2 });
  expect(await storage.list('public/shop')).toHaveLength(10);
  expect(relay.log.some(({ url }) => url.includes('continuation-token'))).toBe(true);
});
