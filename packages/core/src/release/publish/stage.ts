// The life of a stage: it gets releases and a share of the visitors, and is promoted or dropped.
import { randomBytes, randomInt } from 'node:crypto';
import { EsmxError, type ModuleManifests } from '@esmx/import';
import type { Artifact } from '../../site/artifact.ts';
import { LOTS, shareOf, withShare } from '../../site/lots.ts';
import { problemsOf } from '../diagnostics.ts';
import { currentOf, type KeptRelease, LIMITS } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { diagnose } from '../stages/diagnostics.ts';
import type { Stage } from '../stages/format.ts';
import type { Verdict } from './check.ts';
import { finishMoves, moveTogether, type Target } from './joint-move.ts';
import { keptOf, stagedOf } from './kept.ts';
import { judge, type Moved, type MoveOptions } from './move.ts';
import type { PublishOptions } from './publish.ts';
import { findStage } from './stage-writer.ts';
import type { WritableStore } from './store.ts';
import { Upload } from './upload.ts';

export interface Staged extends Verdict {
  stage: Stage;
  release: KeptRelease;
  /** The release of that module that the stage had before. */
  replaced?: string;
}

/** How a stage links with the store as it is now. `added` stands in for its module's release. */
export async function judgeStage(
  store: StoreReader,
  { releases }: Stage,
  added?: ModuleManifests,
): Promise<Verdict> {
  const candidates: ModuleManifests[] = [];
  try {
    for (const [module, { id }] of Object.entries(releases)) {
      const isAdded = module === added?.server.name;
      candidates.push(isAdded ? added : await store.manifests(await store.release(module, id)));
    }
    return await judge(store, candidates);
  } catch (error) {
    if ((error as EsmxError).code !== 'BAD_RELEASE') throw error;
    return { problems: problemsOf(error), unchecked: [] };
  }
}

function newStage(name: string, others: Stage[]): Stage {
  if (others.length >= LIMITS.stages) {
    throw new EsmxError(diagnose.tooMany(others.map((each) => each.name)));
  }
  return { name, secret: randomBytes(16).toString('hex'), releases: {}, lots: [] };
}

/**
 * Adds an artifact to a stage, which begins if need be. Until it has visitors, a stage may be
 * incomplete, so that a provider can come before its consumers.
 */
export async function publishToStage(
  store: WritableStore,
  artifact: Artifact,
  name: string,
  options: PublishOptions,
): Promise<Staged> {
  const upload = await Upload.of(artifact, store);
  const { module } = upload.release;
  await store.create();

  return store.change(async (writers) => {
    await finishMoves(store, writers);
    const [writer, list] = [await writers.module(module), await writers.stages(options)];
    const old = list.stages.find((each) => each.name === name) ?? newStage(name, list.stages);
    const [replaced] = stagedOf(module, [old]);
    const release = upload.entry();
    const stage = { ...old, releases: { ...old.releases, [module]: release } };
    const verdict = await judgeStage(store, stage, artifact);
    if (verdict.problems.length > 0 && old.lots.length > 0 && !options.force) {
      throw new EsmxError([diagnose.wouldUnlink(name), ...verdict.problems]);
    }
    const before = writer.pointer();
    await upload.checkSigned(currentOf(before), options);
    // Those of the list as it is, too: hubs show them until it has changed.
    const staged = stagedOf(module, [stage, ...list.stages]);
    const known = before?.releases ?? [];
    const added = known.some(({ id }) => id === release.id) ? [] : staged.slice(0, 1);
    const listed = keptOf([...added, ...known], before?.current, staged, options.keep);
    const kept = await upload.among(listed);
    // A damaged current release stays listed, or the pointer would be damaged too.
    const releases = listed.filter(({ id }) => kept.has(id) || id === before?.current);

    await upload.write(writer, options.key);
    await store.index(module, { staged: true });
    await writer.keepStaged(upload.release, upload.source, before && { ...before, releases }, kept);
    await list.put(stage);
    return { ...verdict, stage, release, replaced: replaced?.id };
  });
}

/** Gives a stage to that percentage of the visitors. Those who have it keep it, as far as can be. */
export function shareStage(
  store: WritableStore,
  name: string,
  share: number,
  options: MoveOptions,
): Promise<Stage> {
  return store.change(async (writers) => {
    await finishMoves(store, writers);
    const list = await writers.stages(options);
    const old = findStage(list.stages, name);
    if (share > shareOf(old.lots) && !options.force) {
      const { problems } = await judgeStage(store, old);
      if (problems.length > 0) throw new EsmxError([diagnose.unlinked(name), ...problems]);
    }
    const taken = list.stages.flatMap((each) => (each === old ? [] : each.lots));
    // From anywhere, or the same visitors would get every canary.
    const stage = { ...old, lots: withShare(old.lots, share, taken, randomInt(LOTS)) };
    const given = shareOf(stage.lots);
    if (given < share) throw new EsmxError(diagnose.overShared(name, given));
    await list.put(stage);
    return stage;
  });
}

/** Makes a stage's releases the current ones, all at once, and ends it. */
export function promoteStage(
  store: WritableStore,
  name: string,
  options: MoveOptions,
): Promise<{ moved: Moved[]; unchecked: string[] }> {
  return store.change(async (writers) => {
    await finishMoves(store, writers);
    const list = await writers.stages(options);
    const all: Target[] = [];
    for (const [module, release] of Object.entries(findStage(list.stages, name).releases)) {
      all.push({ module, release, before: await store.pointer(module) });
    }
    const moving = all.filter(({ before, release }) => before?.current !== release.id);
    const group = Object.fromEntries(moving.map(({ module, release }) => [module, release.id]));
    const shared = { published: new Date().toISOString(), with: group };
    const targets = moving.map(({ module, before, release: { id, version } }) => {
      return { module, before, release: { id, version, previous: currentOf(before), ...shared } };
    });
    const refusal = diagnose.unlinked(name);
    const unchecked = await moveTogether(store, writers, targets, { ...options, refusal });
    await list.remove(name);
    const moved = all.map(({ before, ...rest }) => ({ ...rest, replaced: currentOf(before) }));
    return { moved, unchecked };
  });
}

/** Ends a stage. Its releases go at their modules' later publishes. */
export function dropStage(store: WritableStore, name: string, options: MoveOptions): Promise<void> {
  return store.change(async (writers) => {
    const list = await writers.stages(options);
    await list.remove(findStage(list.stages, name).name);
  });
}
