// Which releases of a module a store keeps.
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { type KeptRelease, LIMITS, layout, type Release } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import type { Stage } from '../stages/format.ts';

/** Of the releases that have left their stage, this many stay for open tabs. */
const FORMERLY_STAGED = 3;

/** A module's releases in any of these stages. */
export function stagedOf(module: string, stages: Stage[]): KeptRelease[] {
  return stages.flatMap(({ releases }) =>
    Object.hasOwn(releases, module) ? { ...(releases[module] as KeptRelease), staged: true } : [],
  );
}

/**
 * Cuts a list down to the current release, the one that it replaced, those that are `staged`, and
 * the newest others. Staged ones do not count towards `keep`, so they cost no step of a rollback.
 */
export function keptOf(
  listed: KeptRelease[],
  current: string | undefined,
  staged: KeptRelease[],
  keep: number,
): KeptRelease[] {
  const all = [...listed];
  for (const each of staged) if (!all.some(({ id }) => id === each.id)) all.push(each);
  const needed = [current, all.find(({ id }) => id === current)?.previous];
  const pinned = new Set([...needed, ...staged.map(({ id }) => id)]);
  const spare = all.filter(({ id }) => !pinned.has(id));
  const room = keep - all.filter(({ id }) => needed.includes(id)).length;
  const staying = [
    ...spare.filter((each) => !each.staged).slice(0, room),
    ...spare.filter((each) => each.staged).slice(0, FORMERLY_STAGED),
  ].slice(0, LIMITS.releases - pinned.size);
  return all.filter((each) => pinned.has(each.id) || staying.includes(each));
}

/** The documents of kept releases. One that is damaged is of no use to anyone, and is dropped. */
export async function readKept(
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

export function checkNames(release: Release, others: Iterable<Release>): void {
  for (const other of others) {
    for (const [name, { immutable }] of Object.entries(other.public)) {
      const [ours, theirs] = [release, other].map(({ files }) => files[`client/${name}`]?.sha256);
      if (!immutable || !ours || ours === theirs) continue;
      throw new EsmxError(diagnose.fileConflict(`${layout.public(release.module)}/${name}`));
    }
  }
}
