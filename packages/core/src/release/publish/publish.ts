import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import type { Artifact } from '../../site/artifact.ts';
import { diagnose } from '../diagnostics.ts';
import { readIfIntact } from '../disk.ts';
import {
  type KeptRelease,
  layout,
  type Pointer,
  type Release,
  releaseId,
  toDocument,
} from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { addSignature } from '../signing.ts';
import { HEADERS } from '../storage/storage.ts';
import { describeRelease } from './describe.ts';
import type { ModuleWriter, Source } from './module-writer.ts';
import { checkMove, type MoveOptions, type Outcome, pointerTo } from './move.ts';
import type { WritableStore } from './store.ts';

export type { Outcome };

export interface PublishOptions extends MoveOptions {
  /** How many releases of the module stay. */
  keep: number;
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
  store: StoreReader,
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

function sourceOf(artifact: Artifact, release: Release): Source {
  return async (name) => {
    const file = path.join(artifact.folder, name);
    const content = await readIfIntact(file, release.files[name]?.sha256 ?? '');
    if (!content) throw new EsmxError(diagnose.badBuild(file, 'changed while it was read'));
    return content;
  };
}

function uploadContents(writer: ModuleWriter, release: Release, source: Source): Promise<void> {
  const byHash = new Map(Object.entries(release.files).map(([name, { sha256 }]) => [sha256, name]));
  return inBatches([...byHash], async ([hash, name]) =>
    writer.ensure(layout.content(release.module, hash), await source(name), HEADERS.content),
  );
}

/** With `force`, a damaged pointer counts as none. */
function pointerBefore(writer: ModuleWriter, force?: boolean): Pointer | undefined {
  try {
    return writer.pointer();
  } catch (error) {
    if (!force || (error as EsmxError).code !== 'BAD_RELEASE') throw error;
    return undefined;
  }
}

/** Adds an artifact to the store as a release, and makes that the module's current one. */
export async function publish(
  store: WritableStore,
  artifact: Artifact,
  options: PublishOptions,
): Promise<Outcome> {
  const { key, keep, force } = options;
  const release = await describeRelease(artifact);
  const { module, version } = release;
  const document = toDocument(release);
  const id = releaseId(document);
  // Nothing is written that a hub would refuse to read.
  store.parse(module, id, document);
  await store.create();

  return store.change(module, async (writer) => {
    const before = pointerBefore(writer, force);
    const replaced = before?.current;
    const unchecked = force ? [] : await checkMove(store, artifact, id);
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
    const releases = listed.filter((each) => kept.has(each.id));
    const pointer = pointerTo(module, id, releases, before, options);

    const source = sourceOf(artifact, release);
    await uploadContents(writer, release, source);
    await writer.ensure(layout.release(module, id), document, HEADERS.release);
    if (key) {
      const signed = Buffer.from(addSignature(document, key, signatures));
      await writer.ensure(layout.signatures(module, id), signed, HEADERS.text);
    }
    await store.index(module);
    await writer.makeCurrent(release, source, pointer, kept);
    return { release: added, replaced, unchecked };
  });
}
