import { type Feature, ownFile, type Target } from '../target.ts';

/** The chunk of `entry.client` or `entry.server`. */
export const ENTRY_CHUNK = 'entry';

/** The chunk of each export. It is a file name too, so that all scripts lie in one folder. */
export function exportChunks({ exports }: Target): Map<string, string> {
  const taken = new Set([ENTRY_CHUNK, 'runtime']);
  return new Map(
    Object.keys(exports).map((name) => {
      let chunk = name
        .replace(/^@/, '')
        .replace(/[^\w-]+/g, '-')
        .toLowerCase();
      while (taken.has(chunk)) chunk += '_';
      taken.add(chunk);
      return [name, chunk];
    }),
  );
}

export const entries: Feature = (config, target) => {
  const own = target.plan.entries[target.buildTarget];
  const requests: Record<string, string> = own ? { [ENTRY_CHUNK]: own } : {};
  const placeholder = ownFile('loaders/placeholder.js');
  for (const [name, chunk] of exportChunks(target)) {
    const item = target.exports[name];
    if (!item) continue;
    requests[chunk] = 'file' in item ? item.file : `${placeholder}?package=${item.specifier}`;
  }
  const first = target.hot ? [ownFile('runtime/hot.js')] : [];
  config.entry = Object.fromEntries(
    Object.entries(requests).map(([chunk, request]) => [chunk, [...first, request]]),
  );
  config.module.rules.push(
    { include: first, sideEffects: true },
    {
      include: placeholder,
      resourceQuery: /^\?package=/,
      type: 'javascript/auto',
      sideEffects: true,
      loader: ownFile('loaders/package-entry.js'),
    },
  );
};
