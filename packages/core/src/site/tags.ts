/** The URLs that a page needs. */
export interface RenderFiles {
  /** Entry scripts. */
  js: string[];
  css: string[];
  /** Every other module that the first view imports. */
  modulepreload: string[];
  /** Images, fonts and the like. */
  resources: string[];
}

export interface PageTags {
  cssPreload: string;
  entryPreload: string;
  css: string;
  entry: string;
  /** For a streamed page, whose end a deferred script would wait for. */
  asyncEntry: string;
  modulePreload: string;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** `nonce` is a whole attribute, or empty. */
export function pageTags(
  files: RenderFiles,
  nonce: string,
  integrityOf: (url: string) => string | undefined,
): PageTags {
  const each = (urls: string[], tag: (attributes: string) => string): string =>
    urls
      .map((url) => {
        const integrity = integrityOf(url);
        // A hash is checked only on a CORS request, and modules are always fetched by one.
        const check = integrity ? ` integrity="${integrity}"` : '';
        return tag(`"${escapeHtml(url)}" crossorigin${check}${nonce}`);
      })
      .join('');
  return {
    cssPreload: each(files.css, (href) => `<link rel="preload" as="style" href=${href}>`),
    // Not `modulepreload`: this goes before the import map, and Firefox would then refuse the map.
    entryPreload: each(files.js, (href) => `<link rel="preload" as="script" href=${href}>`),
    css: each(files.css, (href) => `<link rel="stylesheet" href=${href}>`),
    entry: each(files.js, (src) => `<script type="module" src=${src}></script>`),
    asyncEntry: each(files.js, (src) => `<script type="module" src=${src} async></script>`),
    modulePreload: each(files.modulepreload, (href) => `<link rel="modulepreload" href=${href}>`),
  };
}
