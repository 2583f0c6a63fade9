// How the store commands word what they have done.
import { WITHDRAWN } from '../release/format.ts';
import type { Moved } from '../release/publish/move.ts';
import { log } from '../report/log.ts';

export function movedAsJson({ module, release, replaced }: Moved): object {
  const { id = null, version = null } = release.id === WITHDRAWN ? {} : release;
  return { module, version, release: id, replaced: replaced ?? null };
}

export function logMoved(verb: string, { module, release, replaced }: Moved): void {
  const { id, version } = release;
  if (id === WITHDRAWN) return void log(`Withdrew ${module}, whose first release was ${replaced}`);
  const was = replaced ? `, in place of ${replaced}` : '';
  log(
    id === replaced
      ? `${module} ${version}, release ${id}, is current already`
      : `${verb} ${module} ${version}, release ${id}${was}`,
  );
}

export function logUnchecked(unchecked: string[]): void {
  if (unchecked.length === 0) return;
  log(`Not supplied by the store, so left to hubs to check: ${unchecked.join(', ')}`);
}

export function toSeconds(time: string): string {
  return time.replace(/\.\d+Z$/, 'Z');
}

/** Indented lines whose columns line up. */
export function columns(rows: string[][]): string[] {
  const widthOf = (at: number): number => Math.max(...rows.map((row) => row[at]?.length ?? 0));
  return rows.map((row) =>
    `   ${row.map((cell, at) => cell.padEnd(widthOf(at))).join('  ')}`.trimEnd(),
  );
}
