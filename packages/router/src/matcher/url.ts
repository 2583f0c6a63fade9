export const MAX_URL_LENGTH = 16_384;

/** Script URLs, and the `about:invalid` that stands for text that is no URL. */
export const isUnsafe = (url: URL): boolean => /^(javascript|vbscript|data|about):/.test(url.href);

/** A URL of our origin without it. A leading `//` would name a host, so it becomes `/.//`. */
export const rootRelative = (url: URL): string =>
  url.pathname.replace(/^\/\//, '/.//') + url.search + url.hash;

export function parseURL(text: string | URL, base?: URL): URL {
  try {
    return new URL(text, base);
  } catch {
    return new URL('about:invalid');
  }
}
