import { isBuiltin } from 'node:module';
import type { Manifest, ManifestChunk, ManifestExport, ManifestImport } from '@esmx/import';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { init } from 'es-module-lexer';
import { readerOf } from '../bindings/reader.ts';
import { ENTRY_CHUNK, exportChunks } from '../features/entries.ts';
import { isOwnSource, sourceName, type Target } from '../target.ts';
import { watchAdditions } from './additions.ts';
import { Files } from './files.ts';
import { collectGroups, type Group, groupsFrom } from './groups.ts';
import type { Layout } from './marks.ts';
import { bundledPackages, collectImports, entryModules, fileOf } from './modules.ts';
import { describeSubpaths, optionalChunks, showToOlderHubs } from './subpaths.ts';

/** What one compilation says of its side. The manifests are written from those of both. */
export interface Side {
  manifest: Omit<Manifest, 'hash'>;
  layout: Layout;
}

interface Graph {
  imports: Map<string, ManifestImport>;
  /** By entry. */
  stars: Map<string, string[]>;
  roots: Map<string, string | undefined>;
}

type Chunks = Record<string, ManifestChunk>;

const NAME = 'esmx-manifest';

/** A plugin that hands `onSide` the description of each compilation that had no errors. */
export function describeSide(
  target: Target,
  onSide: (side: Side) => void,
): (compiler: Compiler) => void {
  return (compiler) => {
    const narrow = watchAdditions(target, compiler);
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
      let graph: Graph;
      compilation.hooks.finishModules.tapPromise(NAME, async () => {
        await init();
        graph = readGraph(compilation, target);
      });
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_REPORT;
      compilation.hooks.processAssets.tap({ name: NAME, stage }, () => {
        if (compilation.errors.length === 0) onSide(narrow(describe(compilation, target, graph)));
      });
    });
  };
}

function readGraph(compilation: Compilation, { esmx, subpaths: { layout } }: Target): Graph {
  const graph: Graph = {
    imports: collectImports(
      compilation,
      esmx.root,
      (module) => layout?.isOptional(module) ?? false,
    ),
    stars: new Map(),
    roots: new Map(),
  };
  for (const [name, module] of entryModules(compilation)) {
    const file = fileOf(module);
    graph.roots.set(name, file && sourceName(esmx.root, file));
    graph.stars.set(name, [...readerOf(compilation).of(module).stars]);
  }
  return graph;
}

function describe(compilation: Compilation, target: Target, graph: Graph): Side {
  const { esmx, plan, env } = target;
  const files = new Files(compilation, target);
  const all = collectGroups(compilation, esmx.root, graph.roots);
  const groups = groupsFrom([ENTRY_CHUNK, ...exportChunks(target).values()], all);
  const chunks: Chunks = {};
  for (const { id, files: own, assets, parents } of groups.values()) {
    chunks[id] = files.chunk(own, assets, parents.size === 1 ? [...parents][0] : undefined);
  }
  const imports = linkImports(chunks, files, target, graph);
  const namesOf = (id: string, file?: string): Pick<ManifestExport, 'names' | 'reexports'> => {
    const stars = graph.stars.get(id) ?? [];
    return { names: files.script(file).names, reexports: stars.length > 0 ? stars : undefined };
  };
  const exports: Record<string, ManifestExport> = {};
  for (const [name, chunk] of exportChunks(target)) {
    const item = target.exports[name];
    const pkg = item && 'package' in item ? item.package : undefined;
    exports[name] = { chunk, ...namesOf(chunk, chunks[chunk]?.js[0]), package: pkg };
  }

  let subpaths: Manifest['subpaths'];
  if (target.packages.length > 0) {
    const others = [...all.values()].filter(({ id }) => !groups.has(id));
    const optional = optionalChunks(compilation, others, files, target);
    const taken = linkImports(optional, files, target, graph);
    subpaths = describeSubpaths({ chunks: optional, imports: taken, namesOf }, target);
    showToOlderHubs({ exports, imports, chunks }, subpaths, target);
  }

  const modules = new Set([...groups.values()].flatMap((group) => [...group.modules]));
  const manifest = {
    ...plan.manifest,
    env,
    basePlaceholder: env === 'server' ? plan.manifest.basePlaceholder : undefined,
    entry: plan.entries[env] && ENTRY_CHUNK,
    exports,
    imports,
    subpaths,
    bundled: bundledPackages(modules, esmx.root),
    chunks,
    files: files.listed,
  };
  return { manifest, layout: layoutOf(groups, esmx.root) };
}

/** Not what Node supplies, nor the externals of a `config` hook. */
function isLinked(specifier: string, { plan, env, exports, subpaths }: Target): boolean {
  if (specifier === '@esmx/core') return env === 'client';
  if (env === 'server' && isBuiltin(specifier)) return false;
  return specifier in exports || !!subpaths.find(specifier) || plan.isShared(specifier, env);
}

/** What some chunks leave to the linker. Their own lists of imports are cut down to that. */
function linkImports(
  chunks: Chunks,
  files: Files,
  target: Target,
  graph: Graph,
): Record<string, ManifestImport> {
  const scripts = Object.values(chunks).flatMap(({ js }) => js.map((file) => files.script(file)));
  const eager = new Set(scripts.flatMap(({ imports }) => imports));
  const lazy = new Set(scripts.flatMap(({ lazyImports }) => lazyImports));
  const imports: Record<string, ManifestImport> = {};
  for (const [specifier, item] of [...graph.imports].sort(([a], [b]) => a.localeCompare(b))) {
    if (!(eager.has(specifier) || lazy.has(specifier)) || !isLinked(specifier, target)) continue;
    const from = target.esmx.moduleConfig.imports[target.env][specifier];
    imports[specifier] = { ...item, lazy: lazy.has(specifier) || undefined, from };
  }
  for (const chunk of Object.values(chunks)) {
    chunk.imports = chunk.imports.filter((specifier) => Object.hasOwn(imports, specifier));
  }
  return imports;
}

function layoutOf(groups: Map<string, Group>, root: string): Layout {
  const layout: Layout = { holders: new Map(), starts: new Map() };
  for (const group of groups.values()) {
    const files = [...group.modules].flatMap((module) => fileOf(module) ?? []);
    for (const source of new Set(files.map((file) => sourceName(root, file)).filter(isOwnSource))) {
      layout.holders.set(source, [...(layout.holders.get(source) ?? []), group.id]);
    }
    for (const mark of [...group.requests, group.root ?? []].flat()) {
      if (!layout.starts.has(mark)) layout.starts.set(mark, group.id);
    }
  }
  return layout;
}
