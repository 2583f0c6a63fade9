import type { Artifact } from '../../site/artifact.ts';
import { diagnose } from '../diagnostics.ts';
import { currentOf } from '../format.ts';
import { NO_STAGES } from '../stages/format.ts';
import { finishMoves } from './joint-move.ts';
import { keptOf, stagedOf } from './kept.ts';
import { checkMove, type MoveOptions, type Outcome, pointerTo, unlessDamaged } from './move.ts';
import type { WritableStore } from './store.ts';
import { Upload } from './upload.ts';

export type { Outcome };

export interface PublishOptions extends MoveOptions {
  /** How many releases of the module stay. */
  keep: number;
}

/** Adds an artifact to the store as a release, and makes that the module's current one. */
export async function publish(
  store: WritableStore,
  artifact: Artifact,
  options: PublishOptions,
): Promise<Outcome> {
  const { key, keep, force } = options;
  const upload = await Upload.of(artifact, store);
  const { id, release } = upload;
  const { module } = release;
  await store.create();

  return store.change(async (writers) => {
    await finishMoves(store, writers);
    const writer = await writers.module(module);
    const before = await unlessDamaged(() => writer.pointer(), force);
    const { stages } = (await unlessDamaged(() => store.stages(), force)) ?? NO_STAGES;
    const replaced = currentOf(before);
    const unchecked = force
      ? []
      : await checkMove(store, [artifact], diagnose.wouldBreak(module, id));
    await upload.checkSigned(replaced, options);
    const same = before?.releases.find((each) => each.id === id && id === replaced);
    const added = same ?? { ...upload.entry(), previous: replaced };
    const others = before?.releases.filter((each) => each.id !== id) ?? [];
    const listed = keptOf([added, ...others], id, stagedOf(module, stages), keep);
    const kept = await upload.among(listed);
    const releases = listed.filter((each) => kept.has(each.id));
    const pointer = pointerTo(module, id, releases, before, options);

    await upload.write(writer, key);
    await store.index(module);
    await writer.makeCurrent(release, upload.source, pointer, kept);
    return { release: added, replaced, unchecked };
  });
}
