import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { StoreCopy } from '../src/release/follow/copy.ts';
import { publish } from '../src/release/publish/publish.ts';
import { rollback } from '../src/release/publish/rollback.ts';
import {
  dropStage,
  promoteStage,
  publishToStage,
  shareStage,
} from '../src/release/publish/stage.ts';
import { WritableStore } from '../src/release/publish/store.ts';
import { FolderStorage } from '../src/release/storage/folder.ts';
import { readArtifact } from '../src/site/artifact.ts';
import { holds, LOTS, shareOf, withShare } from '../src/site/lots.ts';
import { writeBuild } from './store-builds.ts';

const { privateKey: key, publicKey } = generateKeyPairSync('ed25519');
const NAMES = ['a', 'b', 'c'];

let root, store;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-stages-'));
  store = new WritableStore(path.join(root, 'store'));
});
afterEach(() => fs.rmSync(root, { recursive: true }));

function put(name, version, stage, { links, ...more } = {}) {
  const build = { version, links, exports: { page: `// ${version}` }, plain: { 'a.txt': version } };
  const artifact = readArtifact(writeBuild(path.join(root, name), name, build).dist);
  const options = { keep: 20, key, ...more };
  return stage
    ? publishToStage(store, artifact, stage, options)
    : publish(store, artifact, options);
}

async function promote(version, names) {
  for (const name of names) await put(name, version, 'next');
  await promoteStage(store, 'next', { key });
}

const versionOf = (pointer) => pointer?.releases.find(({ id }) => id === pointer.current)?.version;
const stored = async () =>
  (await Promise.all(NAMES.map((name) => store.pointer(name)))).map(versionOf).join();

/** What a hub with keys and an empty cache takes as current. */
async function followed() {
  const copy = new StoreCopy(store, fs.mkdtempSync(path.join(root, 'hub-')), [publicKey]);
  for (const name of NAMES) await copy.module(name).refresh();
  return NAMES.map((name) => versionOf(copy.module(name).pointer)).join();
}

/** The store, for a publisher that dies when it has moved that many pointers. */
function dyingAfter(count) {
  const storage = new FolderStorage(store.location);
  const replace = storage.replace.bind(storage);
  storage.replace = (...args) => (count-- > 0 ? replace(...args) : Promise.reject(Error('Killed')));
  return new WritableStore(storage);
}

describe.each([0, 1, 2])('killed after %i of three pointers', (count) => {
  test('a promotion and its rollback are whole for hubs, and end when run again', async () => {
    for (const name of NAMES) await put(name, '1');
    for (const name of NAMES) await put(name, '2', 'next');
    await expect(promoteStage(dyingAfter(count), 'next', { key })).rejects.toThrow('cut short');
    expect(await followed()).toBe(count ? '2,2,2' : '1,1,1');
    await promoteStage(store, 'next', { key });
    expect([await stored(), (await store.stages()).stages]).toEqual(['2,2,2', []]);

    await expect(rollback(dyingAfter(count), 'a', { key })).rejects.toThrow('cut short');
    expect(await followed()).toBe(count ? '1,1,1' : '2,2,2');
    expect((await rollback(store, 'a', { key })).others).toHaveLength(2);
    expect([await stored(), await followed()]).toEqual(['1,1,1', '1,1,1']);
    expect(fs.readFileSync(path.join(store.location, 'public/c/a.txt'), 'utf8')).toBe('1');
  });
});

test('rollbacks undo promotions in turn, but not what has been published since', async () => {
  for (const name of NAMES) await put(name, '1');
  await promote('2', NAMES);
  await promote('3', ['a', 'b']);
  await put('c', '4');
  await rollback(store, 'b', { key });
  expect(await followed()).toBe('2,2,4');
  await rollback(store, 'a', { key });
  expect(await followed()).toBe('1,1,4');

  // A release that is named moves alone, and no record of an earlier move takes it back.
  const { id } = (await store.pointer('a')).releases.find(({ version }) => version === '2');
  await rollback(store, 'a', { key, to: id });
  expect([await stored(), await followed()]).toEqual(['2,1,4', '2,1,4']);
});

test('a rollback withdraws the first releases of a promotion, unless a later one links them', async () => {
  await promote('1', ['a', 'b']);
  await put('c', '1', undefined, { links: { b: '../b/dist' } });
  await rollback(store, 'a', { key });
  expect(await followed()).toBe(',1,1');
  await expect(rollback(store, 'a', { key })).rejects.toThrow('NO_SUCH_RELEASE');
  await promote('2', ['a']);
  expect(await followed()).toBe('2,1,1');
});

test("one module's pointer cannot move another's for a hub with keys", async () => {
  for (const name of NAMES) await put(name, '1');
  const [earlier] = (await store.pointer('b')).signed;
  await put('b', '2');
  for (const name of NAMES) await put(name, '3', 'next');
  await promoteStage(dyingAfter(1), 'next', { key }).catch(() => {});
  const pointer = await store.pointer('a');
  const release = (await store.pointer('b')).releases.find(({ version }) => version === '1');
  for (const signed of [undefined, earlier, pointer.together.b.signed]) {
    const together = { ...pointer.together, b: { ...pointer.together.b, release, signed } };
    const file = path.join(store.location, 'private/a/pointer.json');
    fs.writeFileSync(file, JSON.stringify({ ...pointer, together }));
    expect(await followed()).toBe('3,2,3');
  }
});

test('staged releases outlast publishes, and cost no step of a rollback', async () => {
  const listed = async () => (await store.pointer('a')).releases.map((each) => each.version).join();
  await put('a', 'first', 'waiting');
  for (const version of ['1', '2', '3', '4']) await put('a', version, undefined, { keep: 3 });
  for (const version of 'uvwxyz') await put('a', version, 'busy', { keep: 3 });
  expect(await listed()).toBe('z,y,x,w,v,4,3,2,first');
  expect(fs.readFileSync(path.join(store.location, 'public/a/a.txt'), 'utf8')).toBe('4');
  await dropStage(store, 'busy', { key });
  await promoteStage(store, 'waiting', { key });
  expect(await listed()).toBe('first,z,y,x,w,v,4,3,2');
  await put('a', '5', undefined, { keep: 3 });
  expect(await listed()).toBe('5,first,z,y,x,4');
});

test('a store holds eight stages, which share the visitors', async () => {
  for (let at = 0; at < 8; at++) await put('a', '1', `s${at}`);
  await expect(put('a', '1', 'more')).rejects.toThrow(/STAGE_LIMIT.*at most 8/s);
  await shareStage(store, 's0', 70.01, { key });
  await expect(shareStage(store, 's1', 30, { key })).rejects.toThrow('leave 29.99%');
  expect(shareOf((await shareStage(store, 's1', 29.99, { key })).lots)).toBe(29.99);
});

test('a damaged list of stages is refused by name, and --force begins another', async () => {
  await put('a', '1', 'next');
  const file = path.join(store.location, 'private/@stages.json');
  const text = fs.readFileSync(file, 'utf8');
  fs.writeFileSync(file, `\ufeff${text.replaceAll('\n', '\r\n')}`);
  expect((await store.stages()).stages).toHaveLength(1);
  const damaged = [
    text.slice(0, 40),
    text.replace('"next"', '"<b>"'),
    text.replace('"a"', '"../a"'),
  ];
  for (const each of damaged) {
    fs.writeFileSync(file, each);
    await expect(store.stages()).rejects.toThrow(/BAD_RELEASE.*@stages.json/s);
  }
  await put('a', '2', 'next', { force: true });
  expect((await store.stages()).stages).toHaveLength(1);
});

test('a share is exact, overlaps no other, and keeps all the visitors that it can', () => {
  let seed = 7;
  const random = (below) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const everyLot = Array.from({ length: LOTS }, (_, lot) => lot);
  const stages = [[], [], []];
  for (let round = 0; round < 40; round++) {
    const [at, share] = [random(3), random(6000) / 100];
    const [before, taken] = [stages[at], stages.toSpliced(at, 1).flat()];
    const after = withShare(before, share, taken, random(LOTS));
    expect(shareOf(after)).toBeCloseTo(Math.min(share, 100 - shareOf(taken)), 5);
    const [fewer, more] = [before, after].sort((a, b) => shareOf(a) - shareOf(b));
    const isWrong = (lot) =>
      (holds(fewer, lot) && !holds(more, lot)) || (holds(after, lot) && holds(taken, lot));
    expect(everyLot.filter(isWrong)).toEqual([]);
    stages[at] = after;
  }
});
