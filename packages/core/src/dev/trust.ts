import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

function hostnameOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, '') : undefined;
}

function isAllowed(name: string | undefined): boolean {
  if (!name) return false;
  const listed = `${process.env.HOST ?? ''},${process.env.ESMX_ALLOWED_HOSTS ?? ''}`;
  return (
    /^((.+\.)?localhost|127\.0\.0\.1|::1)$/.test(name) ||
    listed.split(',').some((each) => each.trim().toLowerCase() === name)
  );
}

/**
 * Whether the developer made this request, and not a site that they have open. The dev server
 * shows source code, and a foreign name that resolves to this machine could otherwise read it.
 */
export function isTrusted({ headers: { host, origin } }: IncomingMessage): boolean {
  const name = hostnameOf(`http://${host}`);
  // An address cannot be pointed elsewhere, as a name can.
  if (!isAllowed(name) && !isIP(name ?? '')) return false;
  return origin === undefined || origin === `http://${host}` || isAllowed(hostnameOf(origin));
}
