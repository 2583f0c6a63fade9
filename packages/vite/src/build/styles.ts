import { AFTER_STYLES, addLinks, ENTRY_CHUNK } from '@esmx/core/builder';
import type { Plugin, Rolldown } from 'vite';

/**
 * In place of Vite's, which every `import()` goes through. It also waits for the styles that another
 * module's export adds, and it takes the page's nonce.
 */
const PRELOAD = `export function __vitePreload(load, files = []) {
  if (typeof document === 'undefined') return load();
  ${addLinks("files.filter((file) => file.endsWith('.css'))")}
  for (const file of files.filter((file) => file.endsWith('.js'))) {
    const { href } = new URL(file, import.meta.url);
    if ([...document.querySelectorAll('link,script')].some((tag) => (tag.href ?? tag.src) === href)) continue;
    const nonce = document.querySelector('[nonce]')?.nonce ?? '';
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href, nonce }));
  }
  return load()${AFTER_STYLES}.catch((error) => {
    const event = Object.assign(new Event('vite:preloadError', { cancelable: true }), { payload: error });
    if (dispatchEvent(event)) throw error;
  });
}`;

/** The stylesheets of a chunk and of all that it imports, in the order in which they apply. */
function stylesOf(name: string, bundle: Rolldown.OutputBundle, seen = new Set<string>()): string[] {
  const chunk = bundle[name];
  if (chunk?.type !== 'chunk' || seen.has(name)) return [];
  seen.add(name);
  return [
    ...chunk.imports.flatMap((each) => stylesOf(each, bundle, seen)),
    ...(chunk.viteMetadata?.importedCss ?? []),
  ];
}

/**
 * Vite loads the CSS of a lazy chunk, but leaves that of an entry to the page. An export that a
 * navigation imports has no page to do so: it adds its own links, and `import()` waits for them.
 */
export function exportStyles(): Plugin {
  return {
    name: 'esmx:export-styles',
    enforce: 'pre',
    load: { filter: { id: /^\0vite\/preload-helper/ }, handler: () => PRELOAD },
    // A chunk's hash covers its stylesheets' names already, but not the code that is added below.
    augmentChunkHash: ({ isEntry }) => (isEntry ? addLinks('') : undefined),
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        for (const chunk of Object.values(bundle)) {
          if (chunk.type !== 'chunk' || !chunk.isEntry || chunk.name === ENTRY_CHUNK) continue;
          const files = [...new Set(stylesOf(chunk.fileName, bundle))];
          if (files.length > 0)
            chunk.code += `\n;${addLinks(JSON.stringify(files)).replace(/\n\s*/g, '')}`;
        }
      },
    },
  };
}
