import type { KeyObject } from 'node:crypto';
import path from 'node:path';
import { EsmxError, type ModuleManifests } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import type { Artifact } from '../../site/artifact.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { readIfIntact } from '../disk.ts';
import {
  type KeptRelease,
  layout,
  type Pointer,
  type Release,
  releaseId,
  STORE_FORMAT,
  toDocument,
} from '../format.ts';
import { addSignature } from '../signing.ts';
import { checkCandidate } from './check.ts';
import { describeRelease } from './describe.ts';
import type { StoreFolder } from './folder.ts';
import { withLock } from './lock.ts';

export interface PublishOptions {
  key?: KeyObject;
  /** How many releases of the module stay. */
  keep: number;
  /** Skips the checks against the store. */
  force?: boolean;
}

export interface Outcome {
  release: KeptRelease;
  /** The release that was current before. */
  replaced?: string;
  /** What the release takes from outside the store. */
  unchecked: string[];
}

/** Throws if the store's modules would not link with the candidate. Returns what it cannot tell. */
async function check(
  store: StoreFolder,
  candidate: ModuleManifests,
  id: string,
): Promise<string[]> {
  const { name } = candidate.server;
  const current = new Map<string, ModuleManifests>();
  for (const module of await store.modules()) {
    try {
      const pointer = await store.pointer(module);
      const release = pointer && (await store.release(module, pointer.current));
      if (release) current.set(module, await store.manifests(release));
    } catch (error) {
      // A damaged release of this very module is what the candidate is here to replace.
      if (module !== name) throw new EsmxError(problemsOf(error, module));
    }
  }
  const { problems, unchecked } = checkCandidate(candidate, current, store.location);
  if (problems.length > 0) throw new EsmxError([diagnose.wouldBreak(name, id), ...problems]);
  return unchecked;
}

/** The newest releases, and among them always the one that the newest replaced. */
function keptAfter(added: KeptRelease, pointer: Pointer | undefined, keep: number): KeptRelease[] {
  const others = pointer?.releases.filter(({ id }) => id !== added.id) ?? [];
  const spare = others.filter(({ id }) => id !== added.previous);
  const dropped = spare.slice(keep - 1 - (others.length - spare.length));
  return [added, ...others.filter((each) => !dropped.includes(each))];
}

/** The documents of kept releases. One that is damaged is of no use to anyone, and is dropped. */
async function readKept(
  store: StoreFolder,
  module: string,
  kept: KeptRelease[],
): Promise<Map<string, Release>> {
  const releases = new Map<string, Release>();
  for (const { id } of kept) {
    try {
      releases.set(id, await store.release(module, id));
    } catch (error) {
      if ((error as EsmxError).code !== 'BAD_RELEASE') throw error;
    }
  }
  return releases;
}

function checkNames(release: Release, others: Iterable<Release>): void {
  for (const other of others) {
    for (const [name, { immutable }] of Object.entries(other.public)) {
      const [ours, theirs] = [release, other].map(({ files }) => files[`client/${name}`]?.sha256);
      if (!immutable || !ours || ours === theirs) continue;
      throw new EsmxError(diagnose.fileConflict(`${layout.public(release.module)}/${name}`));
    }
  }
}

/** Everything that a pointer leads to is in place before it moves. */
async function makeCurrent(
  store: StoreFolder,
  release: Release,
  pointer: Pointer,
  confirm: () => Promise<void>,
): Promise<void> {
  await store.expose(release, true);
  await confirm();
  await store.movePointer(release.module, pointer);
  // An unhashed name has one content at a time, which must not change for a release that fails.
  await store.expose(release, false);
}

/** Adds an artifact to the store as a release, and makes that the module's current one. */
export async function publish(
  store: StoreFolder,
  artifact: Artifact,
  { key, keep, force }: PublishOptions,
): Promise<Outcome> {
  const release = await describeRelease(artifact);
  const { module, version } = release;
  const document = toDocument(release);
  const id = releaseId(document);
  // Nothing is written that a hub would refuse to read.
  store.parse(module, id, document);
  await store.create();

  return withLock(store.location, async (confirm) => {
    const before = await store.pointer(module).catch((error: EsmxError) => {
      if (!force || error.code !== 'BAD_RELEASE') throw error;
      return undefined;
    });
    const replaced = before?.current;
    const unchecked = force ? [] : await check(store, artifact, id);
    const signatures = await store.signatures(module, id);
    if (!force && !key && !signatures && replaced && (await store.signatures(module, replaced))) {
      const problem = diagnose.badSignature(id, 'would be unsigned, and the current one is signed');
      throw new EsmxError({ ...problem, module });
    }
    const same = before?.releases.find((each) => each.id === id && id === replaced);
    const added = same ?? { id, version, published: new Date().toISOString(), previous: replaced };
    const listed = keptAfter(added, before, keep);
    const kept = (await readKept(store, module, listed.slice(1))).set(id, release);
    checkNames(release, kept.values());

    await inBatches(Object.entries(release.files), ([name, { sha256 }]) =>
      store.ensure(layout.content(module, sha256), sha256, async () => {
        const file = path.join(artifact.folder, name);
        const content = await readIfIntact(file, sha256);
        if (!content) throw new EsmxError(diagnose.badBuild(file, 'changed while it was read'));
        return content;
      }),
    );
    await store.write(layout.release(module, id), document);
    if (key) {
      await store.write(layout.signatures(module, id), addSignature(document, key, signatures));
    }
    const releases = listed.filter((each) => kept.has(each.id));
    await makeCurrent(store, release, { format: STORE_FORMAT, current: id, releases }, confirm);
    await confirm();
    await store.prune(module, kept);
    return { release: added, replaced, unchecked };
  });
}

/** By default the release that the current one replaced; else the one with that id or prefix. */
function choose(module: string, { current, releases }: Pointer, wanted?: string): KeptRelease {
  const previous = releases.find(({ id }) => id === current)?.previous;
  const [found, other] = releases.filter(({ id }) =>
    wanted === undefined ? id === previous : wanted !== '' && id.startsWith(wanted),
  );
  if (found && !other) return found;
  const ids = releases.map(({ id }) => id);
  throw new EsmxError(diagnose.noRelease(module, wanted, ids));
}

/** Moves a module's pointer to a release that the store keeps. */
export async function rollback(
  store: StoreFolder,
  module: string,
  { to, force }: { to?: string; force?: boolean } = {},
): Promise<Outcome> {
  await store.open();
  return withLock(store.location, async (confirm) => {
    const pointer = await store.pointer(module);
    if (!pointer) throw new EsmxError(diagnose.notInStore(module, store.location));
    const target = choose(module, pointer, to);
    const release = await store.release(module, target.id);
    await inBatches(Object.keys(release.files), (name) => store.content(release, name));
    const unchecked = force ? [] : await check(store, await store.manifests(release), target.id);
    await makeCurrent(store, release, { ...pointer, current: target.id }, confirm);
    return { release: target, replaced: pointer.current, unchecked };
  });
}
