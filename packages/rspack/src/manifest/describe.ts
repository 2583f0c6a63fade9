import {
  type BundledFile,
  type ChunkGroup,
  isOwnSource,
  type ManifestWriter,
  type SideOutput,
  sourceName,
} from '@esmx/core/builder';
import { type Compilation, type Compiler, type Module, rspack } from '@rspack/core';
import type { Target } from '../target.ts';
import { collectGroups } from './groups.ts';
import { codeOf, collectImports, entryModules, fileOf, scriptOf } from './modules.ts';

/** What has to be read before modules are concatenated. */
interface Graph extends Pick<SideOutput, 'imports' | 'scripts'> {
  /** By entry. */
  roots: Map<string, string | undefined>;
}

const NAME = 'esmx-manifest';

/** A plugin that tells `manifests` of each compilation that had no errors. */
export function describeSide(
  target: Target,
  manifests: ManifestWriter,
): (compiler: Compiler) => void {
  return (compiler) => {
    let output: SideOutput | undefined;
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
      let graph: Graph;
      compilation.hooks.finishModules.tap(NAME, () => {
        graph = readGraph(compilation, target);
      });
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_REPORT;
      compilation.hooks.processAssets.tap({ name: NAME, stage }, () => {
        output = compilation.errors.length > 0 ? undefined : outputOf(compilation, target, graph);
      });
    });
    compiler.hooks.afterEmit.tapPromise(NAME, async () => {
      // First, so that other threads compress while this one describes.
      if (target.env === 'client') target.plan.clientWritten?.();
      if (output) await manifests.add(target.side, output);
      output = undefined;
    });
  };
}

function readGraph(compilation: Compilation, { esmx, subpaths: { layout } }: Target): Graph {
  const roots: Graph['roots'] = new Map();
  for (const [name, module] of entryModules(compilation)) {
    const file = fileOf(module);
    roots.set(name, file && sourceName(esmx.root, file));
  }
  const scripts = [...compilation.modules].flatMap((module) => {
    const file = fileOf(module);
    return file && isOwnSource(sourceName(esmx.root, file)) ? { file, code: codeOf(module) } : [];
  });
  const imports = collectImports(compilation, (module) => layout?.isOptional(module) ?? false);
  return { roots, scripts, imports };
}

function groupsOf(
  compilation: Compilation,
  { esmx, subpaths }: Target,
  graph: Graph,
): Map<string, ChunkGroup> {
  const known = new Map<Module, BundledFile[]>();
  const sourceOf = (module: Module): BundledFile[] => {
    const file = known.has(module) ? undefined : fileOf(module);
    if (file) known.set(module, [{ file, size: module.size() }]);
    return known.get(module) ?? [];
  };
  const groups = new Map<string, ChunkGroup>();
  for (const [id, { modules, ...group }] of collectGroups(compilation, esmx.root, graph.roots)) {
    groups.set(id, { ...group, sources: [...modules].flatMap(sourceOf) });
  }
  for (const id of new Set([...subpaths.chunks.values()].flat())) {
    const pack = groups.has(id) ? undefined : compilation.namedChunks.get(id);
    if (!pack) continue;
    const files = [...pack.files, scriptOf(compilation, 'runtime') ?? []]
      .flat()
      .filter((file) => !file.includes('.hot-update.'));
    const assets = [...pack.auxiliaryFiles].sort();
    groups.set(id, {
      id,
      root: undefined,
      requests: [],
      files,
      assets,
      parents: new Set(),
      sources: [],
    });
  }
  return groups;
}

function outputOf(compilation: Compilation, target: Target, graph: Graph): SideOutput {
  const files = compilation
    .getAssets()
    .filter(
      ({ name, info }) =>
        !info.hotModuleReplacement && !(target.env === 'client' && name.endsWith('.map')),
    )
    .map(({ name, source, info }) => ({
      name,
      content: source.buffer(),
      immutable: info.immutable === true,
    }));
  const { built: subpaths, leftOut } = target.subpaths;
  return { ...graph, files, groups: groupsOf(compilation, target, graph), subpaths, leftOut };
}
