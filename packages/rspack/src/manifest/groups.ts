import { type ChunkGroup as Described, sourceName } from '@esmx/core/builder';
import { type Chunk, type ChunkGroup, type Compilation, type Module, rspack } from '@rspack/core';
import { fileOf } from './modules.ts';

/** An entry, an export or the target of an `import()`, as Rspack laid it out. */
export interface Group extends Omit<Described, 'sources'> {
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
