import { AFTER_STYLES, addLinks, ENTRY_CHUNK, linkedImportEnds } from '@esmx/core/builder';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { scriptsWith } from '../patches.ts';
import type { Feature } from '../target.ts';

function loadOwnStyles(compilation: Compilation): void {
  for (const [name, entry] of compilation.entrypoints) {
    const files = entry.getFiles().filter((file) => file.endsWith('.css'));
    const script = [...entry.getEntrypointChunk().files].find((file) => file.endsWith('.js'));
    if (name === ENTRY_CHUNK || files.length === 0 || !script) continue;
    compilation.updateAsset(
      script,
      (old) => new rspack.sources.ConcatSource(old, addLinks(JSON.stringify(files))),
    );
  }
}

async function awaitOthersStyles(compilation: Compilation): Promise<void> {
  for (const { name, source } of scriptsWith(compilation, 'import(')) {
    const ends = await linkedImportEnds(source.source().toString());
    if (ends.length === 0) continue;
    const changed = new rspack.sources.ReplaceSource(source);
    for (const end of ends) changed.insert(end, AFTER_STYLES);
    compilation.updateAsset(name, changed);
  }
}

/**
 * Rspack loads the CSS of a lazy chunk, but leaves that of an entry to the page. An export that a
 * navigation imports has no page to do so: it adds its own links, and `import()` waits for them.
 */
export const exportStyles: Feature = (config) => {
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.thisCompilation.tap('esmx-export-styles', (compilation) => {
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
      compilation.hooks.processAssets.tapPromise(
        { name: 'esmx-export-styles', stage },
        async () => {
          // An entry that failed to compile has no chunk.
          if (compilation.errors.length > 0) return;
          await awaitOthersStyles(compilation);
          loadOwnStyles(compilation);
        },
      );
    });
  });
};
