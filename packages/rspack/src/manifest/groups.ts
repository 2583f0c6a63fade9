import { type Chunk, type ChunkGroup, type Compilation, type Module, rspack } from '@rspack/core';
import { sourceName } from '../target.ts';
import { fileOf } from './modules.ts';

/** An entry, an export or the target of an `import()`, as Rspack laid it out. */
export interface Group {
  /** The same on both sides: the entry's name, or the source name of the `import()` target. */
  id: string;
  /** The source file that it starts from. */
  root: string | undefined;
  /** `importer>request` for each `import()` of it. */
  requests: string[];
  /** For an entry, its own script is the first. */
  files: string[];
  assets: string[];
  /** The groups that can load it. */
  parents: Set<string>;
  modules: Set<Module>;
}

function modulesOf(compilation: Compilation, chunk: Chunk): Module[] {
  return compilation.chunkGraph
    .getChunkModules(chunk)
    .flatMap((module) => (module instanceof rspack.ConcatenatedModule ? module.modules : [module]));
}

/** `entries` holds the source module of each entry. */
export function collectGroups(
  compilation: Compilation,
  root: string,
  entries: ReadonlyMap<string, string | undefined>,
): Map<string, Group> {
  const groups = new Map<string, Group>();
  const add = (
    id: string,
    start: string | undefined,
    layout: ChunkGroup,
    first: Chunk[],
  ): Group => {
    const group = groups.get(id) ?? {
      ...{ id, root: start, requests: [], files: [], assets: [] },
      ...{ parents: new Set<string>(), modules: new Set<Module>() },
    };
    groups.set(id, group);
    for (const chunk of [...first, ...layout.chunks]) {
      const isNew = (file: string): boolean => !/\.hot-update\.|\.map$/.test(file);
      group.files = [...new Set([...group.files, ...chunk.files])].filter(isNew);
      group.assets = [...new Set([...group.assets, ...chunk.auxiliaryFiles])].filter(isNew).sort();
      for (const module of modulesOf(compilation, chunk)) group.modules.add(module);
    }
    return group;
  };

  for (const [name, entry] of compilation.entrypoints) {
    add(name, entries.get(name), entry, [entry.getEntrypointChunk()]);
  }
  // The map grows as it is walked, so lazy chunks of lazy chunks are found too.
  for (const parent of groups.values()) {
    for (const { layout, file, importer, request } of lazyImportsOf(compilation, parent)) {
      const target = sourceName(root, file);
      const group = add(`./${target}`, target, layout, []);
      if (importer) group.requests.push(`${sourceName(root, importer)}>${request}`);
      if (group !== parent) group.parents.add(parent.id);
    }
  }
  return groups;
}

interface LazyImport {
  layout: ChunkGroup;
  file: string;
  importer: string | undefined;
  request: string | undefined;
}

function lazyImportsOf({ chunkGraph, moduleGraph }: Compilation, group: Group): LazyImport[] {
  const importers = [...group.modules].filter(({ blocks }) => blocks.length > 0);
  importers.sort((a, b) => a.identifier().localeCompare(b.identifier()));
  return importers.flatMap((module) =>
    module.blocks.flatMap((block) => {
      const [dependency] = block.dependencies;
      const layout = chunkGraph.getBlockChunkGroup(block);
      const file = dependency && fileOf(moduleGraph.getResolvedModule(dependency));
      // A worker is no part of the page.
      if (!layout || !file || dependency.category === 'worker') return [];
      return { layout, file, importer: fileOf(module), request: dependency.request };
    }),
  );
}

/** The groups of some entries and all that those can load, with no parent from among the rest. */
export function groupsFrom(entries: string[], all: Map<string, Group>): Map<string, Group> {
  const reached = new Set(entries);
  for (let known = 0; known < reached.size; ) {
    known = reached.size;
    for (const { id, parents } of all.values()) {
      if ([...parents].some((parent) => reached.has(parent))) reached.add(id);
    }
  }
  const groups = new Map([...all].filter(([id]) => reached.has(id)));
  for (const group of groups.values()) {
    group.parents = new Set([...group.parents].filter((id) => reached.has(id)));
  }
  return groups;
}
