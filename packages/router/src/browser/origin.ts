// An entry of its own, which its users bundle. It imports nothing, so it works with any router.

/** Whose code threw an error. */
export interface ErrorOrigin {
  /** Undefined if the error names no module's file. */
  module?: string;
  /** Undefined for a local build. */
  release?: string;
  /** Undefined on the current site. */
  stage?: string;
}

interface Releases {
  stage?: string;
  /** By module, but for providers. A local build has an empty one. */
  releases: Record<string, string>;
}

/** The URLs in an error, those of its first cause first. A failed import's is in its message. */
function urlsIn(error: unknown, seen: unknown[] = []): string[] {
  if (!error || seen.includes(error)) return [];
  const { cause, stack, message } = error as Error;
  const own = `${stack}\n${message}`.match(/https?:\/\/[^\s)'"]+?\.m?js\b/g) ?? [];
  return [...urlsIn(cause, [...seen, error]), ...own];
}

/**
 * Names the innermost module on an error's stack, with the release and the stage that this page
 * was loaded with. On a server it gives an empty object: there the log and the spans have them.
 */
export function originOf(error: unknown): ErrorOrigin {
  const tag = globalThis.document?.querySelector('script[data-esmx-releases]');
  if (!tag) return {};
  const { stage, releases }: Releases = JSON.parse(tag.textContent ?? '');
  const base = new URL(tag.getAttribute('data-esmx-releases') ?? '', document.baseURI).href;
  const [module] = urlsIn(error).flatMap((url) =>
    Object.keys(releases).filter((name) => url.startsWith(`${base}${name}/`)),
  );
  return { module, release: (module && releases[module]) || undefined, stage };
}
