import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import type { Feature } from '../target.ts';
import { ENTRY_CHUNK } from './entries.ts';

// The two halves meet in this global, across modules and releases, so its name never changes.
const PENDING = 'self.__esmxStyles';

/** No top-level `await` here: Safari runs the importers of such a module too early. */
export function addLinks(files: string[]): string {
  return `
for (const file of ${JSON.stringify(files)}) {
  const url = new URL(file, import.meta.url);
  const links = [...document.querySelectorAll('link[rel=stylesheet]')];
  if (links.some((link) => link.href.split('?')[0] === url.href)) continue;
  const link = document.createElement('link');
  link.rel = 'stylesheet';
  link.href = url.origin === location.origin ? url.pathname : url.href;
  link.nonce = document.querySelector('[nonce]')?.nonce ?? '';
  const loaded = new Promise((resolve) => { link.onload = link.onerror = resolve; });
  ${PENDING} = Promise.all([${PENDING}, loaded]);
  document.head.append(link);
}`;
}

function loadOwnStyles(compilation: Compilation): void {
  for (const [name, entry] of compilation.entrypoints) {
    const files = entry.getFiles().filter((file) => file.endsWith('.css'));
    const script = [...entry.getEntrypointChunk().files].find((file) => file.endsWith('.js'));
    if (name === ENTRY_CHUNK || files.length === 0 || !script) continue;
    compilation.updateAsset(script, (old) => new rspack.sources.ConcatSource(old, addLinks(files)));
  }
}

function awaitOthersStyles(compilation: Compilation): void {
  for (const { name, source } of compilation.getAssets()) {
    const code = name.endsWith('.js') ? source.source().toString() : '';
    if (!code.includes('import(')) continue;
    const ends = parse(code)[0]
      .filter(({ type, specifier }) => type === 'dynamic' && /^[\w@][^:]*$/.test(specifier ?? ''))
      .map(({ importEnd }) => importEnd);
    if (ends.length === 0) continue;
    const changed = new rspack.sources.ReplaceSource(source);
    for (const end of ends) changed.insert(end, `.then(async (all) => (await ${PENDING}, all))`);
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
          await init();
          awaitOthersStyles(compilation);
          loadOwnStyles(compilation);
        },
      );
    });
  });
};
