import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { currentOf, type KeptRelease, type Pointer, WITHDRAWN } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { diagnose as stages } from '../stages/diagnostics.ts';
import { stepOf } from '../together.ts';
import { finishMoves, moveTogether, readWhole, type Target } from './joint-move.ts';
import { checkMove, type Moved, type MoveOptions, type Outcome, pointerTo } from './move.ts';
import type { WritableStore } from './store.ts';

export interface RolledBack extends Outcome {
  /** The other modules that went back, as they had been promoted with it. */
  others?: Moved[];
}

type Undone = Omit<Target, 'before'>;

const NONE: KeptRelease = { id: WITHDRAWN, version: '', published: '' };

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

function entryOf(pointer: Pointer | undefined): KeptRelease | undefined {
  return pointer?.releases.find(({ id }) => id === pointer.current);
}

/** Whether a release that has become current since a promotion links one of its modules. */
async function isLinkedSince(store: StoreReader, name: string, time: string): Promise<boolean> {
  for (const module of (await store.modules()) ?? []) {
    const entry = entryOf(await store.pointer(module));
    if (!entry || entry.published <= time) continue;
    const { server } = await store.manifests(await store.release(module, entry.id));
    if (Object.hasOwn(server.links, name)) return true;
  }
  return false;
}

/** The way back of each module that is still as the promotion of this one's release left it. */
async function undoing(store: StoreReader, name: string, own: Pointer): Promise<Target[]> {
  const targets: Target[] = [];
  for (const [module, id] of Object.entries(entryOf(own)?.with ?? {})) {
    const before = await store.pointer(module);
    const promoted = entryOf(before);
    if (!before || promoted?.id !== id || promoted.with?.[name] !== own.current) continue;
    const isFirst = promoted.previous === undefined;
    if (isFirst && (await isLinkedSince(store, module, promoted.published))) continue;
    targets.push({ module, before, release: isFirst ? NONE : choose(module, before), undoes: id });
  }
  return targets;
}

/** A module that others have come to link stays on its first release, while the rest go back. */
function outcomeOf(name: string, own: Pointer, steps: Undone[], unchecked: string[]): RolledBack {
  const moved = steps.map(({ module, release, undoes }) => ({ module, release, replaced: undoes }));
  const staying = { release: entryOf(own) as KeptRelease, replaced: own.current };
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
    if (group.length > 0) {
      const refusal = stages.undoingBreaks(group.map((each) => each.module));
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
    return { release: target, replaced: currentOf(before), unchecked };
  });
}
