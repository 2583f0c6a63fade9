import path from 'node:path';
import {
  type Compilation,
  type Compiler,
  type Module,
  type OptimizationSplitChunksCacheGroup,
  rspack,
} from '@rspack/core';
import { init } from 'es-module-lexer';
import type { CatalogueOptions } from '../loaders/catalogue.ts';
import { expectApplied, hasKnownRuntime } from '../patches.ts';
import { CATALOGUE } from '../subpaths/layout.ts';
import { importResolverOf, resolverOf } from '../subpaths/resolver.ts';
import { type Feature, ownFile, type Target } from '../target.ts';
import { firstFiles, PLACEHOLDER } from './entries.ts';

const NAME = 'esmx-subpaths';

async function addEntries(compiler: Compiler, target: Target): Promise<void> {
  await target.side.locateParts(importResolverOf(compiler));
  const all = [...target.side.subpaths.values()];
  const add = (name: string, request: string): void =>
    new rspack.EntryPlugin(compiler.context, request, { name, runtime: 'runtime' }).apply(compiler);
  for (const { specifier, chunk } of all) {
    if (!chunk) continue;
    for (const file of firstFiles(target)) add(chunk, file);
    add(chunk, `${PLACEHOLDER}?subpath=${encodeURIComponent(specifier)}`);
  }
  if (all.some(({ chunk }) => !chunk)) add(CATALOGUE, `${PLACEHOLDER}?catalogue`);
}

function follow(compilation: Compilation, target: Target): void {
  const { subpaths, side, watching } = target;
  const { finishModules, afterOptimizeModules, processAssets } = compilation.hooks;
  // A workspace package may gain a file that nothing imports yet.
  for (const { folder } of watching ? [] : side.packages) {
    if (!folder.split(path.sep).includes('node_modules'))
      compilation.contextDependencies.add(folder);
  }
  if (side.subpaths.size === 0) return;
  finishModules.tapPromise(NAME, async () => {
    await init();
    subpaths.lay(compilation, target);
  });
  afterOptimizeModules.tap(NAME, () => subpaths.layout?.gather(compilation, side));
  // Before every other step, as they look at the errors or spend time on each file.
  const first = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL - 1;
  processAssets.tap({ name: NAME, stage: first }, () => subpaths.prune(compilation, target));
  const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
  processAssets.tap({ name: NAME, stage }, () => {
    const hasFacades = Boolean(subpaths.layout?.bindings.size);
    expectApplied(compilation, 'subpaths', !hasFacades || hasKnownRuntime(compilation));
  });
  const last = rspack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_TRANSFER;
  processAssets.tapPromise({ name: NAME, stage: last }, async () => {
    if (compilation.errors.length === 0) await subpaths.writeFacades(compilation, target);
  });
}

/** Moves each module to its pack: out of every entry, or out of the catalogue alone if its whole keeps a copy. */
function packGroups({ subpaths, side }: Target): Record<string, OptimizationSplitChunksCacheGroup> {
  const name = (module: Module): string | undefined =>
    subpaths.layout?.packs.get(module.identifier());
  const group = { name, enforce: true, priority: 1000 };
  const isCopy = (module: Module): boolean =>
    subpaths.layout?.copied.has(module.identifier()) ?? false;
  const test = (module: Module): boolean => name(module) !== undefined && !isCopy(module);
  const copies = { ...group, test: isCopy, chunks: new RegExp(`^${CATALOGUE}$`) };
  // Rspack's own group, less the styles of wholes: two that shared a file could not both have their order.
  const isShareable = (module: Module): boolean =>
    !(module.type.startsWith('css') && isCopy(module));
  const usual = { test: isShareable, minChunks: 2, priority: -20, reuseExistingChunk: true };
  const packs = { ...group, test, chunks: 'initial' } as const;
  return side.mayHaveParts ? { packs, copies, default: usual } : { packs };
}

/**
 * Builds every subpath of a shared package, since its users are built later and elsewhere. A few
 * become entries. Many are required by one catalogue, laid out in packs, and given a facade each.
 * The parts of an index are built as those many are.
 */
export const subpaths: Feature = (config, target) => {
  if (target.side.packages.length === 0) return;
  const options: CatalogueOptions = {
    files: () => [
      ...firstFiles(target),
      ...[...target.side.subpaths.values()].flatMap(({ file, chunk }) => (chunk ? [] : file)),
    ],
  };
  config.module.rules.push({
    include: PLACEHOLDER,
    resourceQuery: /^\?catalogue/,
    type: 'javascript/dynamic',
    sideEffects: true,
    loader: ownFile('loaders/catalogue.js'),
    options,
  });
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.environment.tap(NAME, () => {
      target.side.locateSubpaths(resolverOf(compiler));
      const { splitChunks } = compiler.options.optimization;
      if (!target.side.mayHaveParts && options.files().length === firstFiles(target).length) return;
      const cacheGroups = {
        ...(splitChunks ? splitChunks.cacheGroups : {}),
        ...packGroups(target),
      };
      compiler.options.optimization.splitChunks = { ...splitChunks, cacheGroups };
    });
    let added: Promise<void> | undefined;
    compiler.hooks.beforeCompile.tapPromise(NAME, () => {
      added ??= addEntries(compiler, target);
      return added;
    });
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => follow(compilation, target));
  });
};
