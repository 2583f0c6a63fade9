import { EsmxError } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { diagnose } from '../diagnostics.ts';
import type { KeptRelease, Pointer } from '../format.ts';
import type { Source } from './module-writer.ts';
import { checkMove, type MoveOptions, type Outcome, pointerTo } from './move.ts';
import type { WritableStore } from './store.ts';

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
export function rollback(
  store: WritableStore,
  module: string,
  options: MoveOptions & { to?: string } = {},
): Promise<Outcome> {
  return store.change(module, async (writer) => {
    const before = writer.pointer();
    if (!before) throw new EsmxError(diagnose.notInStore(module, store.location));
    const target = choose(module, before, options.to);
    const pointer = pointerTo(module, target.id, before.releases, before, options);
    const release = await store.release(module, target.id);
    const source: Source = (name) => store.content(release, name);
    await inBatches(Object.keys(release.files), source);
    const unchecked = options.force
      ? []
      : await checkMove(store, await store.manifests(release), target.id);
    await writer.makeCurrent(release, source, pointer);
    return { release: target, replaced: before.current, unchecked };
  });
}
