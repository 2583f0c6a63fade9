import type { ImportMap } from '@esmx/import';

/** For each scoped specifier, the URL that most scopes give it. */
function commonest(scopes: ImportMap['scopes']): Map<string, string> {
  const tallies = new Map<string, Map<string, number>>();
  for (const [specifier, url] of Object.values(scopes).flatMap(Object.entries<string>)) {
    const tally = tallies.get(specifier) ?? new Map<string, number>();
    tallies.set(specifier, tally.set(url, (tally.get(url) ?? 0) + 1));
  }
  return new Map(
    [...tallies].map(([specifier, tally]) => {
      const [url] = [...tally].reduce((best, each) => (each[1] > best[1] ? each : best));
      return [specifier, url];
    }),
  );
}

/**
 * A shorter map that gives each module the same files. Where there are two majors, say of Vue, the
 * one that most modules use is written once, and only the other's users keep a scope.
 */
export function compact(map: ImportMap): ImportMap {
  const imports = { ...Object.fromEntries(commonest(map.scopes)), ...map.imports };
  const scopes = Object.entries(map.scopes).flatMap(([folder, scope]) => {
    const own = Object.entries(scope).filter(([specifier, url]) => imports[specifier] !== url);
    return own.length > 0 ? [[folder, Object.fromEntries(own)] as const] : [];
  });
  return { imports, scopes: Object.fromEntries(scopes) };
}
