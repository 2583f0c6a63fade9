import { invalid } from './error.ts';
import type { CallOptions } from './types.ts';

const ABSOLUTE = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i;

/** The URL, if it is a valid http or https one. */
export function httpURL(text: string, base?: string | URL): URL | undefined {
  try {
    const url = new URL(text, base);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

function parse(text: string, self: string | undefined): URL {
  const url = httpURL(text, self);
  if (url) return url;
  const shown = text.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  throw invalid(
    self || ABSOLUTE.test(text)
      ? `"${shown}" is not an http or https URL.`
      : `"${shown}" is relative, and this server's own address is not known. Pass the visitor's ` +
          'request as `req`, or use an absolute baseURL (needed if the server listens with TLS ' +
          'or on a Unix socket).',
  );
}

function under(baseURL: string, target: string, self: string | undefined): URL {
  const base = parse(baseURL, self);
  const folder = base.pathname.replace(/\/?$/, '/');
  const root = new URL(base);
  if (/^[^?#]/.test(target)) root.pathname = folder;
  const relative = /^[^?#]/.test(target) ? `./${target.replace(/^\//, '')}` : target;
  const url = parse(ABSOLUTE.test(target) ? target : relative, root.href);
  // The client's headers and cookies are meant for the base, whatever text ends up in a path.
  if (url.origin !== base.origin || !`${url.pathname}/`.startsWith(folder)) {
    throw invalid(
      `${url.origin}${url.pathname} is outside the baseURL ${base.origin}${base.pathname}. ` +
        'Encode path segments with encodeURIComponent, or use another client.',
    );
  }
  return url;
}

export function resolveURL(
  target: string,
  baseURL: string | undefined,
  self: string | undefined,
  query: CallOptions['query'] = {},
): URL {
  if (typeof target !== 'string') throw invalid(`The URL must be a string, not ${typeof target}.`);
  const url = baseURL === undefined ? parse(target, self) : under(baseURL, target, self);
  const added = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat()) {
      if (value === null || value === undefined) continue;
      if (typeof value === 'object') throw invalid(`query.${name} is an object. Pass it as text.`);
      added.append(name, String(value));
    }
  }
  // Not through searchParams, which would spell the URL's own query anew and break signed URLs.
  url.search = [url.search, added.toString()].filter(Boolean).join('&');
  url.hash = '';
  return url;
}

/** Checks the entries of `forwardCookies`, and spells them as `URL` does. */
export function parseOrigins(origins: readonly string[] = []): string[] {
  if (!Array.isArray(origins)) throw invalid("forwardCookies must be a list, such as ['self'].");
  return origins.map((origin: string) => {
    if (origin === 'self') return origin;
    const url = httpURL(origin);
    if (url && url.href === `${url.origin}/` && !origin.includes('*')) return url.origin;
    throw invalid(
      `forwardCookies takes 'self' and origins such as 'https://api.example.com', not "${origin}".`,
    );
  });
}
