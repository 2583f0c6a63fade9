import { isOwnSource, sourceName } from '../names.ts';
import type { ChunkGroup } from './output.ts';

/** Where one side's own source files ended up. */
export interface Layout {
  /** By source name, the groups that hold it. */
  holders: Map<string, string[]>;
  /** By source name or `importer>request`, the group that starts there. */
  starts: Map<string, string>;
}

export function layoutOf(groups: Map<string, ChunkGroup>, root: string): Layout {
  const layout: Layout = { holders: new Map(), starts: new Map() };
  for (const group of groups.values()) {
    const files = group.sources.map(({ file }) => file);
    for (const source of new Set(files.map((file) => sourceName(root, file)).filter(isOwnSource))) {
      layout.holders.set(source, [...(layout.holders.get(source) ?? []), group.id]);
    }
    for (const mark of [...group.requests, group.root ?? []].flat()) {
      if (!layout.starts.has(mark)) layout.starts.set(mark, group.id);
    }
  }
  return layout;
}

/**
 * What each mark of a server render says about the client's chunks. A file that starts a chunk
 * stands for it. Any other file does so only if neither side has it anywhere else: a helper that
 * the server entry also calls must not bring some page's styles to every page.
 */
export function marksOf(client: Layout, server: Layout | undefined): Record<string, string[]> {
  const marks = new Map<string, string[]>();
  for (const [source, [group, other]] of client.holders) {
    const onServer = server?.holders.get(source);
    if (group && !other && onServer?.length === 1 && onServer[0] === group)
      marks.set(source, [group]);
  }
  for (const [mark, group] of client.starts) {
    marks.set(mark, [...new Set([group, ...(client.holders.get(mark) ?? [])])]);
  }
  // An `import()` in server code alone stands for whatever its target does.
  for (const [mark, group] of server?.starts ?? []) {
    const chunks = marks.get(group.replace(/^\.\//, ''));
    if (chunks && group.startsWith('./') && !marks.has(mark)) marks.set(mark, chunks);
  }
  // Styles apply in this order: that of the imports in the source, where layouts precede pages.
  const groups = [...client.starts.values()];
  const rank = ([first = '']: string[]): number => groups.indexOf(first);
  return Object.fromEntries(
    [...marks].sort(([a, ofA], [b, ofB]) => rank(ofA) - rank(ofB) || a.localeCompare(b)),
  );
}
