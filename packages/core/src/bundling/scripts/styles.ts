import { init, parse } from 'es-module-lexer';

// The two halves meet in this global, across modules and releases, so its name never changes.
const PENDING = 'self.__esmxStyles';

/**
 * Code that adds the stylesheets which the page lacks. `files` is code for a list of their URLs, from
 * the script's. No top-level `await` here: Safari runs the importers of such a module too early.
 */
export function addLinks(files: string): string {
  return `
for (const file of ${files}) {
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

/** Code to put after an `import()`, so that it ends when the stylesheets added so far have loaded. */
export const AFTER_STYLES = `.then(async (all) => (await ${PENDING}, all))`;

/** The places in a script where an `import()` of another module ends. */
export async function linkedImportEnds(code: string): Promise<number[]> {
  if (!code.includes('import(')) return [];
  await init();
  return parse(code)[0]
    .filter(({ type, specifier }) => type === 'dynamic' && /^[\w@][^:]*$/.test(specifier ?? ''))
    .map(({ importEnd }) => importEnd);
}
