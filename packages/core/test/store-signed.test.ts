import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { PointerGuard } from '../src/release/pointer-guard.ts';
import { publish } from '../src/release/publish/publish.ts';
import { rollback } from '../src/release/publish/rollback.ts';
import { WritableStore } from '../src/release/publish/store.ts';
import { readArtifact } from '../src/site/artifact.ts';
import { writeBuild } from './store-builds.ts';

const [ours, other] = [1, 2].map(() => generateKeyPairSync('ed25519'));
const DAY = 86_400_000;

let root, store;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-signed-'));
  store = new WritableStore(path.join(root, 'store'));
});
afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(root, { recursive: true });
});

async function put(version, { name = 'shop', ...options } = {}) {
  const artifact = readArtifact(writeBuild(path.join(root, name), name, { version }).dist);
  const outcome = await publish(store, artifact, { keep: 20, key: ours.privateKey, ...options });
  return outcome.release.id;
}
const pointerFile = (name = 'shop') => path.join(store.location, 'private', name, 'pointer.json');
const pointer = (name) => JSON.parse(fs.readFileSync(pointerFile(name), 'utf8'));
const setPointer = (value) => fs.writeFileSync(pointerFile(), JSON.stringify(value));
function setClock(offset) {
  const time = Date.now() + offset;
  vi.spyOn(Date, 'now').mockReturnValue(time);
}

/** What a hub that has just started makes of the store. Hubs of one name share their disk. */
async function look(hub = 'hub', pairs = [ours]) {
  const keys = pairs.map(({ publicKey }) => publicKey);
  const guarded = await new PointerGuard('shop', store, path.join(root, hub), keys).read();
  return [guarded.pointer?.current, guarded.refusal?.code];
}

test('an edited pointer moves no hub, not even a new one', async () => {
  const [one, two] = [await put('1.0.0'), await put('2.0.0')];
  const whole = pointer();
  setPointer({ ...whole, current: one });
  expect(await look()).toEqual([two, 'BAD_SIGNATURE']);
  expect(await look('keyless', [])).toEqual([one, undefined]);

  await put('1.0.0', { name: 'blog' });
  for (const signed of [[{ ...whole.signed[0], current: one }], pointer('blog').signed]) {
    setPointer({ ...whole, current: one, signed });
    expect(await look()).toEqual([two, 'BAD_SIGNATURE']);
    await expect(look('new')).rejects.toThrow('altered after it was signed');
  }
  setPointer({ ...whole, signed: [{ ...whole.signed[0], sequence: '1' }] });
  await expect(look()).rejects.toThrow('damaged list of signatures');
});

test('a pointer that is removed does not send a hub back to its local build', async () => {
  const id = await put('1.0.0');
  await look();
  fs.rmSync(pointerFile());
  expect(await look()).toEqual([id, 'NOT_IN_STORE']);
});

test('a rollback cannot be replayed, nor undone by the pointer before it', async () => {
  const [one] = [await put('1.0.0'), await put('2.0.0')];
  const before = pointer();
  await rollback(store, 'shop', { key: ours.privateKey });
  const rolledBack = pointer();
  expect(await look()).toEqual([one, undefined]);
  setPointer(before);
  expect(await look()).toEqual([one, 'DOWNGRADE_REFUSED']);
  const three = await put('3.0.0');
  expect(await look()).toEqual([three, undefined]);
  setPointer(rolledBack);
  expect(await look()).toEqual([three, 'DOWNGRADE_REFUSED']);
  expect(fs.readdirSync(path.join(root, 'hub'))).toHaveLength(1);
});

test('a move with no key needs --force once, and neither it nor a stranger moves a hub', async () => {
  const [one, two] = [await put('1.0.0'), await put('2.0.0')];
  expect(await put('2.0.0', { key: undefined })).toBe(two);
  await expect(put('1.0.0', { key: undefined })).rejects.toThrow('would be unsigned');
  await expect(rollback(store, 'shop')).rejects.toThrow('would be unsigned');
  await put('3.0.0', { key: undefined, force: true });
  await put('4.0.0', { key: undefined });
  expect(await look()).toEqual([two, 'BAD_SIGNATURE']);
  await rollback(store, 'shop', { to: one, key: other.privateKey });
  expect(await look('new')).toEqual([two, 'BAD_SIGNATURE']);
});

test('keys change hub by hub, and what a retired key signed counts no more', async () => {
  const one = await put('1.0.0');
  await put('1.0.0', { key: other.privateKey });
  for (const pairs of [[ours], [other], [ours, other]]) {
    expect(await look('hub', pairs)).toEqual([one, undefined]);
  }
  setClock(DAY);
  await put('2.0.0');
  await look('hub', [ours, other]);
  vi.restoreAllMocks();
  const three = await put('3.0.0', { key: other.privateKey, force: true });
  expect(await look('hub', [other])).toEqual([three, undefined]);
});

test("a publisher's slow clock does not hold a release back", async () => {
  await put('1.0.0');
  await look();
  setClock(-DAY);
  const two = await put('2.0.0');
  expect(await look()).toEqual([two, undefined]);
});

test('a forged sequence is never counted on from', async () => {
  await put('1.0.0');
  const whole = pointer();
  setPointer({ ...whole, signed: [{ ...whole.signed[0], sequence: Date.now() + DAY }] });
  await expect(put('2.0.0')).rejects.toThrow('signed in the future');
  await put('2.0.0', { force: true });
  expect(pointer().signed[0].sequence).toBeLessThan(Date.now() + DAY / 2);
});

test('a damaged record is renewed', async () => {
  await put('1.0.0');
  const earlier = pointer();
  const two = await put('2.0.0');
  await look();
  const [record] = fs.readdirSync(path.join(root, 'hub'));
  fs.writeFileSync(path.join(root, 'hub', record), '{');
  expect(await look()).toEqual([two, undefined]);
  setPointer(earlier);
  expect(await look()).toEqual([two, 'DOWNGRADE_REFUSED']);
});
