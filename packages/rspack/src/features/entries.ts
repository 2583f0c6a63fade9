import type { PackageEntryOptions } from '../loaders/package-entry.ts';
import { isBare } from '../packages/source.ts';
import { type Feature, ownFile, type Target } from '../target.ts';

/** The chunk of `entry.client` or `entry.server`. */
export const ENTRY_CHUNK = 'entry';

/** Generated modules are this file with a query, for a loader to fill in. */
export const PLACEHOLDER = ownFile('loaders/placeholder.js');

/** It is a file name too, so that all scripts lie in one folder. */
export function chunkNameOf(name: string): string {
  return name
    .replace(/^@/, '')
    .replace(/[^\w-]+/g, '-')
    .toLowerCase();
}

/** Gives each export a chunk name that no other has. */
export function chunkNamer(used: Iterable<string> = []): (name: string) => string {
  const taken = new Set([ENTRY_CHUNK, 'runtime', ...used]);
  return (name) => {
    let chunk = chunkNameOf(name);
    while (taken.has(chunk)) chunk += '_';
    taken.add(chunk);
    return chunk;
  };
}

/** The chunk of each export. */
export function exportChunks({ exports }: Target): Map<string, string> {
  const chunkFor = chunkNamer();
  return new Map(Object.keys(exports).map((name) => [name, chunkFor(name)]));
}

/** The files that run before any entry. */
export function firstFiles({ hot }: Target): string[] {
  return hot ? [ownFile('runtime/hot.js')] : [];
}

export const entries: Feature = (config, target) => {
  const own = target.plan.entries[target.buildTarget];
  const requests: Record<string, string> = own ? { [ENTRY_CHUNK]: own } : {};
  for (const [name, chunk] of exportChunks(target)) {
    const item = target.exports[name];
    if (!item) continue;
    requests[chunk] = 'file' in item ? item.file : `${PLACEHOLDER}?package=${item.specifier}`;
  }
  const first = firstFiles(target);
  config.entry = Object.fromEntries(
    Object.entries(requests).map(([chunk, request]) => [chunk, [...first, request]]),
  );
  const options: PackageEntryOptions = {
    fileOf: (subpath) => target.subpaths.located.subpaths.get(subpath)?.file,
    isShared: (request) => isBare(request) && target.plan.isShared(request, target.env),
  };
  config.module.rules.push(
    { include: first, sideEffects: true },
    {
      include: PLACEHOLDER,
      resourceQuery: /^\?(package|subpath)=/,
      type: 'javascript/auto',
      sideEffects: true,
      loader: ownFile('loaders/package-entry.js'),
      options,
    },
  );
};
