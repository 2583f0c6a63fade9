import { type BundledFile, type ChunkGroup, sourceName } from '@esmx/core/builder';

/** One script of the output: a chunk in a build, and a module in dev. */
export interface Unit {
  script: string;
  css: string[];
  assets: string[];
  sources: BundledFile[];
  /** What it imports statically. */
  imports: Unit[];
  lazyImports: LazyImport[];
}

export interface LazyImport {
  /** The file with the `import()`, unless it is generated. */
  importer: string | undefined;
  request: string | undefined;
  file: string;
  unit: Unit;
}

export interface Start {
  id: string;
  /** Its source file. */
  file: string | undefined;
  unit: Unit;
}

/** A unit and all that it imports, each after its own imports. That is the order of their styles. */
export function closureOf(start: Unit): Set<Unit> {
  const [seen, ordered] = [new Set<Unit>(), new Set<Unit>()];
  const visit = (unit: Unit): void => {
    if (seen.has(unit)) return;
    seen.add(unit);
    for (const next of unit.imports) visit(next);
    ordered.add(unit);
  };
  visit(start);
  return ordered;
}

interface Draft extends Start {
  units: Set<Unit>;
  requests: string[];
  parents: Set<Draft>;
}

/** What is sure to be there already: all of the one group that can load it, and so on upwards. */
function isLoaded(unit: Unit, { parents }: Draft): boolean {
  const [parent] = parents;
  return parents.size === 1 && !!parent && (parent.units.has(unit) || isLoaded(unit, parent));
}

function draftsOf(entries: Start[], root: string): Draft[] {
  const drafts = new Map<string, Draft>();
  const draftOf = (start: Start): Draft => {
    const draft = drafts.get(start.id) ?? {
      ...start,
      units: closureOf(start.unit),
      requests: [],
      parents: new Set(),
    };
    drafts.set(start.id, draft);
    return draft;
  };
  for (const entry of entries) draftOf(entry);
  // The map grows as it is walked, so lazy chunks of lazy chunks are found too.
  for (const parent of drafts.values()) {
    const own = [...parent.units].filter((unit) => !isLoaded(unit, parent));
    for (const { importer, request, file, unit } of own.flatMap((each) => each.lazyImports)) {
      const draft = draftOf({ id: `./${sourceName(root, file)}`, file, unit });
      if (importer) draft.requests.push(`${sourceName(root, importer)}>${request}`);
      if (draft !== parent) draft.parents.add(parent);
    }
  }
  return [...drafts.values()];
}

/** The groups of some entries, and of all that they can load with `import()`. */
export function groupsOf(entries: Start[], root: string): Map<string, ChunkGroup> {
  const groups = draftsOf(entries, root).map((draft): [string, ChunkGroup] => {
    const { id, file, unit, requests, parents } = draft;
    const units = [...draft.units].filter((each) => !isLoaded(each, draft));
    const first = units.includes(unit) ? [unit.script] : [];
    return [
      id,
      {
        id,
        root: file && sourceName(root, file),
        requests,
        files: [...new Set([...first, ...units.flatMap(({ script, css }) => [script, ...css])])],
        assets: [...new Set(units.flatMap(({ assets }) => assets))].sort(),
        parents: new Set([...parents].map((parent) => parent.id)),
        sources: units.flatMap(({ sources }) => sources),
      },
    ];
  });
  return new Map(groups);
}
