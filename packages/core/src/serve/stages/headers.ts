import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import onHeaders from 'on-headers';

/** Headers by which a cache would keep a page whatever `Cache-Control` says. */
const FOR_CACHES = /(^|-)cdn-cache-control$|^(surrogate-control|edge-control|x-accel-expires)$/;

export function cookieOf({ headers }: IncomingMessage, name: string): string | undefined {
  const pairs = headers.cookie?.split(';').map((pair) => pair.trim());
  return pairs?.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** With no `seconds`, it lasts until the browser is closed. */
export function cookie(
  req: IncomingMessage,
  name: string,
  value: string,
  seconds?: number,
): string {
  const isSecure =
    (req.socket as TLSSocket | undefined)?.encrypted ||
    /^https/i.test(String(req.headers['x-forwarded-proto']));
  const age = seconds === undefined ? '' : `; Max-Age=${seconds}`;
  return `${name}=${value}; Path=/; HttpOnly; SameSite=Lax${age}${isSecure ? '; Secure' : ''}`;
}

/**
 * Keeps an answer from other visitors, and a preview from every cache and index. It has the last
 * word, since the site's own code knows nothing of stages.
 */
export function keepPrivate(res: ServerResponse, isPreview: boolean, setCookie?: string): void {
  const forbid = (): void => {
    const isUnstored = isPreview || /no-store/i.test(String(res.getHeader('cache-control')));
    res.setHeader('cache-control', isUnstored ? 'private, no-store' : 'private, no-cache');
  };
  // Now as well, for a server with a page cache of its own.
  forbid();
  onHeaders(res, () => {
    forbid();
    for (const name of res.getHeaderNames()) if (FOR_CACHES.test(name)) res.removeHeader(name);
    res.appendHeader('vary', 'Cookie');
    if (isPreview) res.setHeader('x-robots-tag', 'noindex, nofollow');
    if (setCookie) res.appendHeader('set-cookie', setCookie);
  });
}
