// What a publish and a rollback share: both move a module's pointer.
import type { KeyObject } from 'node:crypto';
import { EsmxError, type ModuleManifests } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { type KeptRelease, type Pointer, STORE_FORMAT } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { signCurrent } from '../signed-current.ts';
import { checkCandidate } from './check.ts';

export interface MoveOptions {
  key?: KeyObject;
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
export async function checkMove(
  store: StoreReader,
  candidate: ModuleManifests,
  id: string,
): Promise<string[]> {
  const { name } = candidate.server;
  const modules = (await store.modules()) ?? [];
  const found = new Map<string, ModuleManifests>();
  await inBatches(modules, async (module) => {
    try {
      const pointer = await store.pointer(module);
      const release = pointer && (await store.release(module, pointer.current));
      if (release) found.set(module, await store.manifests(release));
    } catch (error) {
      // A damaged release of this very module is what the candidate is here to replace.
      const isReplaced = module === name && (error as EsmxError).code !== 'STORE_UNREACHABLE';
      if (!isReplaced) throw new EsmxError(problemsOf(error, module));
    }
  });
  // In the order of their names, so that the same store gives the same words.
  const current = new Map([...found].sort(([a], [b]) => a.localeCompare(b)));
  const { problems, unchecked } = checkCandidate(candidate, current, store.location);
  if (problems.length > 0) throw new EsmxError([diagnose.wouldBreak(name, id), ...problems]);
  return unchecked;
}

/** The pointer after a move to `current`. With no key, the signatures of earlier moves stay. */
export function pointerTo(
  module: string,
  current: string,
  releases: KeptRelease[],
  before: Pointer | undefined,
  { key, force }: MoveOptions,
): Pointer {
  const earlier = before?.signed;
  const leavesSigned = earlier?.[0]?.current === before?.current && before?.current !== current;
  if (earlier && leavesSigned && !key && !force) {
    throw new EsmxError(diagnose.keyNeeded(module, current));
  }
  const signed = key ? signCurrent(module, current, earlier ?? [], { key, force }) : earlier;
  return { format: STORE_FORMAT, current, releases, signed };
}
