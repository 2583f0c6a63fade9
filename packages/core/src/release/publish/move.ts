// What a publish, a rollback and a promotion share: they move pointers.
import type { KeyObject } from 'node:crypto';
import { type Diagnostic, EsmxError, formatDiagnostic, type ModuleManifests } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { currentOf, type KeptRelease, type Pointer, STORE_FORMAT } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { signCurrent } from '../signed-current.ts';
import { checkCandidate, type Verdict } from './check.ts';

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

/** One module's part in a move of several. */
export interface Moved extends Omit<Outcome, 'unchecked'> {
  module: string;
}

/** The manifests of the store's current releases. Those of `replaced` may be damaged. */
async function readCurrent(
  store: StoreReader,
  replaced: string[],
): Promise<Map<string, ModuleManifests>> {
  const found = new Map<string, ModuleManifests>();
  await inBatches((await store.modules()) ?? [], async (module) => {
    try {
      const id = currentOf(await store.pointer(module));
      if (id) found.set(module, await store.manifests(await store.release(module, id)));
    } catch (error) {
      const isDown = (error as EsmxError).code === 'STORE_UNREACHABLE';
      if (isDown || !replaced.includes(module)) throw new EsmxError(problemsOf(error, module));
    }
  });
  // In the order of their names, so that the same store gives the same words.
  return new Map([...found].sort(([a], [b]) => a.localeCompare(b)));
}

/** How the store's modules would link if the candidates became current, and the `withdrawn` left. */
export async function judge(
  store: StoreReader,
  candidates: ModuleManifests[],
  withdrawn: string[] = [],
): Promise<Verdict> {
  const named = candidates.map((each) => [each.server.name, each] as const);
  const current = await readCurrent(store, [...named.map(([name]) => name), ...withdrawn]);
  for (const name of withdrawn) current.delete(name);
  const verdicts = candidates.map((candidate) => {
    const others = named.filter(([, each]) => each !== candidate);
    return checkCandidate(candidate, new Map([...current, ...others]), store.location);
  });
  const problems = verdicts.flatMap((each) => each.problems);
  return {
    problems: [...new Map(problems.map((each) => [formatDiagnostic(each), each])).values()],
    unchecked: [...new Set(verdicts.flatMap((each) => each.unchecked))],
  };
}

/** Throws `refusal` if the store would not link with the candidates. Returns what it cannot tell. */
export async function checkMove(
  store: StoreReader,
  candidates: ModuleManifests[],
  refusal: Diagnostic,
  withdrawn?: string[],
): Promise<string[]> {
  const { problems, unchecked } = await judge(store, candidates, withdrawn);
  if (problems.length > 0) throw new EsmxError([refusal, ...problems]);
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
  const listed = releases.map((each) =>
    each.id === current ? { ...each, staged: undefined } : each,
  );
  return { format: STORE_FORMAT, current, releases: listed, signed, together: before?.together };
}

/** With `force`, a damaged file counts as none. */
export async function unlessDamaged<T>(
  read: () => T | Promise<T>,
  force: boolean | undefined,
): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!force || (error as EsmxError).code !== 'BAD_RELEASE') throw error;
    return undefined;
  }
}
