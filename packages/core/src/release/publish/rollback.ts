import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import type { KeptRelease, Pointer } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { stepOf } from '../together.ts';
import { finishMoves, moveTogether, readWhole, type Target } from './joint-move.ts';
import { checkMove, type Moved, type MoveOptions, type Outcome, pointerTo } from './move.ts';
import type { WritableStore } from './store.ts';

export interface RolledBack extends Outcome {
  /** The other modules that went back, as they had been promoted with it. */
  others?: Moved[];
}

type Undone = Omit<Target, 'before'>;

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

function currentOf(pointer: Pointer | undefined): KeptRelease | undefined {
  return pointer?.releases.find(({ id }) => id === pointer.current);
}

/** The way back of each module that is still as a promotion left it, and has an earlier release. */
async function undoing(store: StoreReader, name: string, own: Pointer): Promise<Target[]> {
  const targets: Target[] = [];
  for (const [module, id] of Object.entries(currentOf(own)?.with ?? {})) {
    const before = await store.pointer(module);
    const promoted = currentOf(before);
    const isAsLeft = promoted?.id === id && promoted.with?.[name] === own.current;
    if (before && isAsLeft && promoted.previous) {
      targets.push({ module, before, release: choose(module, before), undoes: id });
    }
  }
  return targets;
}

/** If the module had its first release by the promotion, it stays on that, and only others move. */
function outcomeOf(name: string, own: Pointer, steps: Undone[], unchecked: string[]): RolledBack {
  const moved = steps.map(({ module, release, undoes }) => ({ module, release, replaced: undoes }));
  const staying = { release: currentOf(own) as KeptRelease, replaced: own.current };
  const { release, replaced } = moved.find(({ module }) => module === name) ?? staying;
  return { release, replaced, unchecked, others: moved.filter(({ module }) => module !== name) };
}

/**
 * Moves a module's pointer to a release that the store keeps. Unless one is named, the modules that
 * were promoted with it go back too.
 */
export function rollback(
  store: WritableStore,
  module: string,
  options: MoveOptions & { to?: string } = {},
): Promise<RolledBack> {
  return store.change(async (writers) => {
    const finished = await finishMoves(store, writers);
    const writer = await writers.module(module);
    const before = writer.pointer();
    if (!before) throw new EsmxError(diagnose.notInStore(module, store.location));
    const isWhole = options.to === undefined;
    // Whoever runs a killed rollback again does not mean to go back twice.
    const resumed = isWhole && finished.find((move) => stepOf(move, module)?.undoes);
    if (resumed) {
      const steps = Object.entries(resumed).map(([name, step]) => ({ module: name, ...step }));
      return outcomeOf(module, before, steps, []);
    }
    const group = isWhole ? await undoing(store, module, before) : [];
    const [first] = group;
    if (first) {
      const refusal = diagnose.wouldBreak(first.module, first.release.id);
      const unchecked = await moveTogether(store, writers, group, { ...options, refusal });
      return outcomeOf(module, before, group, unchecked);
    }

    const target = choose(module, before, options.to);
    const pointer = pointerTo(module, target.id, before.releases, before, options);
    const release = await readWhole(store, module, target.id);
    const refusal = diagnose.wouldBreak(module, target.id);
    const unchecked = options.force
      ? []
      : await checkMove(store, [await store.manifests(release)], refusal);
    await writer.makeCurrent(release, (name) => store.content(release, name), pointer);
    return { release: target, replaced: before.current, unchecked };
  });
}
