import { ENTRY_CHUNK } from '@esmx/core/builder';
import { type Feature, ownFile, type Target } from '../target.ts';

/** Generated modules are this file with a query, for a loader to fill in. */
export const PLACEHOLDER = ownFile('loaders/placeholder.js');

/** The files that run before any entry. */
export function firstFiles({ hot }: Target): string[] {
  return hot ? [ownFile('runtime/hot.js')] : [];
}

export const entries: Feature = (config, target) => {
  const own = target.plan.entries[target.buildTarget];
  const requests: Record<string, string> = own ? { [ENTRY_CHUNK]: own } : {};
  for (const [name, chunk] of target.side.exportChunks) {
    const item = target.side.exports[name];
    if (!item) continue;
    requests[chunk] = 'file' in item ? item.file : `${PLACEHOLDER}?package=${item.specifier}`;
  }
  const first = firstFiles(target);
  config.entry = Object.fromEntries(
    Object.entries(requests).map(([chunk, request]) => [chunk, [...first, request]]),
  );
  config.module.rules.push(
    { include: first, sideEffects: true },
    {
      include: PLACEHOLDER,
      resourceQuery: /^\?(package|subpath)=/,
      type: 'javascript/auto',
      sideEffects: true,
      loader: ownFile('loaders/package-entry.js'),
      options: { side: () => target.side },
    },
  );
};
