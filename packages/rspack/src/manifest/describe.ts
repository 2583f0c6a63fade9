import { createHash } from 'node:crypto';
import { isBuiltin } from 'node:module';
import type {
  Manifest,
  ManifestChunk,
  ManifestExport,
  ManifestFile,
  ManifestImport,
} from '@esmx/import';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import { ENTRY_CHUNK, exportChunks } from '../features/entries.ts';
import { isOwnSource, sourceName, type Target } from '../target.ts';
import { watchAdditions } from './additions.ts';
import { collectGroups, type Group } from './groups.ts';
import type { Layout } from './marks.ts';
import { bundledPackages, collectImports, fileOf, starsOf } from './modules.ts';

/** What one compilation says of its side. The manifests are written from those of both. */
export interface Side {
  manifest: Omit<Manifest, 'hash'>;
  layout: Layout;
}

interface Script {
  imports: string[];
  lazyImports: string[];
  names: string[];
}

interface Graph {
  imports: Map<string, ManifestImport>;
  /** By entry. */
  stars: Map<string, string[]>;
  roots: Map<string, string | undefined>;
}

const NAME = 'esmx-manifest';

/** A plugin that hands `onSide` the description of each compilation that had no errors. */
export function describeSide(
  target: Target,
  onSide: (side: Side) => void,
): (compiler: Compiler) => void {
  return (compiler) => {
    const narrow = watchAdditions(target, compiler);
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
      const { PROCESS_ASSETS_STAGE_ADDITIONS, PROCESS_ASSETS_STAGE_REPORT } = rspack.Compilation;
      let graph: Graph;
      compilation.hooks.finishModules.tapPromise(NAME, async () => {
        await init();
        graph = readGraph(compilation, target.esmx.root);
      });
      compilation.hooks.processAssets.tap(
        { name: NAME, stage: PROCESS_ASSETS_STAGE_ADDITIONS },
        () => restoreStars(compilation, graph),
      );
      compilation.hooks.processAssets.tap(
        { name: NAME, stage: PROCESS_ASSETS_STAGE_REPORT },
        () => {
          if (compilation.errors.length === 0) onSide(narrow(describe(compilation, target, graph)));
        },
      );
    });
  };
}

function readGraph(compilation: Compilation, root: string): Graph {
  const graph: Graph = {
    imports: collectImports(compilation, root),
    stars: new Map(),
    roots: new Map(),
  };
  for (const [name, { dependencies }] of compilation.entries) {
    const last = dependencies.at(-1);
    const module = last && compilation.moduleGraph.getModule(last);
    const file = fileOf(module);
    graph.roots.set(name, file && sourceName(root, file));
    graph.stars.set(name, module ? [...new Set(starsOf(compilation, module))] : []);
  }
  return graph;
}

function restoreStars(compilation: Compilation, { stars }: Graph): void {
  if (compilation.errors.length > 0) return;
  for (const [name, entry] of compilation.entrypoints) {
    const script = [...entry.getEntrypointChunk().files].find(isScript);
    const lines = (stars.get(name) ?? []).map((from) => `\nexport * from ${JSON.stringify(from)};`);
    if (!script || lines.length === 0) continue;
    compilation.updateAsset(script, (old) => new rspack.sources.ConcatSource(old, ...lines));
  }
}

function isScript(file: string): boolean {
  return /\.m?js$/.test(file);
}

function readScript(code: string): Script {
  const [imports, exports] = parse(code);
  const specifiers = (lazy: boolean): string[] =>
    imports.flatMap((item) =>
      item.specifier && (item.type === 'dynamic') === lazy ? item.specifier : [],
    );
  return {
    imports: specifiers(false),
    lazyImports: specifiers(true),
    names: exports
      .flatMap((item) => ('name' in item ? item.name : []))
      .filter((name) => !/^__(rspack|webpack)_/.test(name)),
  };
}

function describe(compilation: Compilation, target: Target, graph: Graph): Side {
  const { esmx, plan, env } = target;
  const groups = collectGroups(compilation, esmx.root, graph.roots);
  const inGroups = new Set([...groups.values()].flatMap((group) => group.files));
  const files: Record<string, ManifestFile> = {};
  const scripts = new Map<string, Script>();
  for (const { name, source, info } of compilation.getAssets()) {
    // A source map tells of the source, so the client's is not listed, and thus not public.
    if (info.hotModuleReplacement || (env === 'client' && name.endsWith('.map'))) continue;
    const content = source.buffer();
    const integrity = `sha256-${createHash('sha256').update(content).digest('base64')}`;
    files[name.replace(/\?.*$/, '')] = {
      size: content.length,
      integrity,
      immutable: info.immutable === true,
    };
    if (isScript(name) && inGroups.has(name)) scripts.set(name, readScript(content.toString()));
  }

  const imports = linkedImports(target, graph, [...scripts.values()]);
  const chunks: Record<string, ManifestChunk> = {};
  for (const { id, files: own, assets, parents } of groups.values()) {
    const imported = own.flatMap((file) => scripts.get(file)?.imports ?? []);
    chunks[id] = {
      js: own.filter(isScript),
      css: own.filter((file) => file.endsWith('.css')),
      assets: env === 'client' ? assets.filter((file) => file in files) : [],
      imports: [...new Set(imported)].filter((specifier) => Object.hasOwn(imports, specifier)),
      parent: parents.size === 1 ? [...parents][0] : undefined,
    };
  }

  const exports: Record<string, ManifestExport> = {};
  for (const [name, chunk] of exportChunks(target)) {
    const item = target.exports[name];
    const stars = graph.stars.get(chunk) ?? [];
    exports[name] = {
      chunk,
      names: scripts.get(chunks[chunk]?.js[0] ?? '')?.names ?? [],
      reexports: stars.length > 0 ? stars : undefined,
      package: item && 'package' in item ? item.package : undefined,
    };
  }

  const modules = new Set([...groups.values()].flatMap((group) => [...group.modules]));
  const manifest = {
    ...plan.manifest,
    env,
    basePlaceholder: env === 'server' ? plan.manifest.basePlaceholder : undefined,
    entry: plan.entries[env] && ENTRY_CHUNK,
    exports,
    imports,
    bundled: bundledPackages(modules, esmx.root),
    chunks,
    files,
  };
  return { manifest, layout: layoutOf(groups, esmx.root) };
}

/** Those that survived tree shaking, less what Node or a `config` hook's externals supply. */
function linkedImports(
  target: Target,
  graph: Graph,
  scripts: Script[],
): Record<string, ManifestImport> {
  const { esmx, plan, env } = target;
  const eager = new Set(scripts.flatMap(({ imports }) => imports));
  const lazy = new Set(scripts.flatMap(({ lazyImports }) => lazyImports));
  const imports: Record<string, ManifestImport> = {};
  for (const [specifier, item] of [...graph.imports].sort(([a], [b]) => a.localeCompare(b))) {
    if (!eager.has(specifier) && !lazy.has(specifier)) continue;
    if (env === 'server' && (isBuiltin(specifier) || specifier === '@esmx/core')) continue;
    const isLinked =
      specifier in target.exports || specifier === '@esmx/core' || plan.isShared(specifier, env);
    if (!isLinked) continue;
    const from = esmx.moduleConfig.imports[env][specifier];
    imports[specifier] = { ...item, lazy: lazy.has(specifier) || undefined, from };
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
