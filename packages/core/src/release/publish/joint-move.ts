import { type Diagnostic, EsmxError, type ModuleManifests } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { problemsOf } from '../diagnostics.ts';
import { type JointMove, type Pointer, type Release, type Step, WITHDRAWN } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { diagnose } from '../stages/diagnostics.ts';
import { afterMove, awaitedMove, stateOf } from '../together.ts';
import { checkMove, type MoveOptions, pointerTo, unlessDamaged } from './move.ts';
import type { Writers } from './store.ts';

/** A module, and the release in the store that it is to move to. */
export interface Target extends Pick<Step, 'release' | 'undoes'> {
  module: string;
  before: Pointer | undefined;
}

/** A release's document. It throws if any of its files is missing or altered. */
export async function readWhole(store: StoreReader, module: string, id: string): Promise<Release> {
  const release = await store.release(module, id);
  await inBatches(Object.keys(release.files), (name) => store.content(release, name));
  return release;
}

async function takeStep(
  store: StoreReader,
  writers: Writers,
  module: string,
  move: JointMove,
): Promise<void> {
  const writer = await writers.module(module);
  const pointer = afterMove(module, writer.pointer(), move);
  if (pointer.current === WITHDRAWN) return writer.withdraw(pointer);
  const release = await store.release(module, pointer.current);
  await writer.makeCurrent(release, (name) => store.content(release, name), pointer);
}

/** Makes all the targets current at once, or throws `refusal`. Returns what it could not check. */
export async function moveTogether(
  store: StoreReader,
  writers: Writers,
  targets: Target[],
  options: MoveOptions & { refusal: Diagnostic },
): Promise<string[]> {
  const move: JointMove = {};
  const manifests: ModuleManifests[] = [];
  const withdrawn: string[] = [];
  for (const { module, before, release, undoes } of targets) {
    const { signed } = pointerTo(module, release.id, [], before, options);
    move[module] = { release, undoes, from: stateOf(before), signed: options.key && signed?.[0] };
    if (release.id === WITHDRAWN) withdrawn.push(module);
    else manifests.push(await store.manifests(await readWhole(store, module, release.id)));
  }
  const unchecked = options.force
    ? []
    : await checkMove(store, manifests, options.refusal, withdrawn);
  try {
    for (const { module } of targets) await takeStep(store, writers, module, move);
  } catch (error) {
    throw new EsmxError([diagnose.unfinished(), ...problemsOf(error)], { cause: error });
  }
  return unchecked;
}

/** Writes the pointers that a killed publisher left behind, and gives the moves that it finished. */
export async function finishMoves(store: StoreReader, writers: Writers): Promise<JointMove[]> {
  if (!(await store.hasStaged())) return [];
  const pointers = new Map<string, Pointer | undefined>();
  await inBatches((await store.modules()) ?? [], (module) =>
    unlessDamaged(async () => pointers.set(module, await store.pointer(module)), true),
  );
  const finished: JointMove[] = [];
  for (const [module, pointer] of pointers) {
    const move = awaitedMove(module, pointer, pointers.values());
    if (!move) continue;
    await takeStep(store, writers, module, move);
    finished.push(move);
  }
  return finished;
}
