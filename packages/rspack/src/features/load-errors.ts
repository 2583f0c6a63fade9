import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { expectApplied, scriptsWith } from '../patches.ts';
import type { Feature } from '../target.ts';

/** How Rspack writes an `import()` of another module: as a module that holds the promise for good. */
const KEPT_IMPORT = /^module\.exports = (?=import\(")/gm;
const FRESH_IMPORT =
  'Object.defineProperty(module, "exports", { get: () => load() }); const load = () => ';

/** Whether some chunk holds a module that stands for an `import()` of another module. */
function hasLazyExternal({ modules, moduleGraph, chunkGraph }: Compilation): boolean {
  return [...modules].some(
    (module) =>
      module instanceof rspack.ExternalModule &&
      chunkGraph.getModuleChunks(module).length > 0 &&
      moduleGraph
        .getIncomingConnections(module)
        .some(({ dependency }) => dependency.type === 'import()'),
  );
}

function importAfresh(compilation: Compilation): void {
  let isApplied = false;
  for (const { name, source } of scriptsWith(compilation, 'import("')) {
    const kept = [...source.source().toString().matchAll(KEPT_IMPORT)];
    if (kept.length === 0) continue;
    isApplied = true;
    const changed = new rspack.sources.ReplaceSource(source);
    for (const { index, 0: text } of kept) {
      changed.replace(index, index + text.length - 1, FRESH_IMPORT);
    }
    compilation.updateAsset(name, changed);
  }
  expectApplied(compilation, 'retried imports', isApplied || !hasLazyExternal(compilation));
}

/**
 * As with native modules, one that threw while loading throws the same at every later import, and
 * a file that could not be fetched is asked for again.
 */
export const loadErrors: Feature = (config, { env }) => {
  config.output.strictModuleErrorHandling = true;
  if (env !== 'client') return;
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.thisCompilation.tap('esmx-load-errors', (compilation) => {
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
      compilation.hooks.processAssets.tap({ name: 'esmx-load-errors', stage }, () =>
        importAfresh(compilation),
      );
    });
  });
};
