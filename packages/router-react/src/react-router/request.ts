import type { IncomingMessage } from 'node:http';
import type { Route } from '@esmx/router';

const MOST_BYTES = 10 * 2 ** 20;

/** Actions were written for the browser, where no other site can call them. */
function isFromOurSite({ headers }: IncomingMessage): boolean {
  const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwarded = host } = headers;
  if (site) return site === 'same-origin';
  return !origin || (URL.canParse(origin) && new URL(origin).host === forwarded);
}

/** A middleware may have read the body, and left what it made of it. */
function parsedBody({ body, headers }: IncomingMessage & { body?: unknown }): BodyInit {
  if (typeof body === 'string' || body instanceof Uint8Array) return body as BodyInit;
  if (headers['content-type']?.includes('json')) return JSON.stringify(body ?? null);
  const fields = Object.entries(body ?? {}).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, String(value)]),
  );
  return new URLSearchParams(fields).toString();
}

/** Undefined if it is too large. */
async function bodyOf(req: IncomingMessage): Promise<BodyInit | undefined> {
  if (req.readableEnded) return parsedBody(req);
  const chunks: Buffer[] = [];
  let size = 0;
  // To its end all the same, or the sender would not read the answer.
  for await (const chunk of req) {
    size += chunk.length;
    if (size <= MOST_BYTES) chunks.push(chunk);
  }
  return size > MOST_BYTES ? undefined : Buffer.concat(chunks);
}

/**
 * What loaders and actions get. A form that is sent before scripts have run comes as a POST. One
 * that is refused runs no action, and its page has the status that says why.
 */
export async function requestFor(
  { url, req }: Route,
  signal: AbortSignal,
): Promise<{ request: Request; refusal?: number }> {
  const headers = new Headers();
  for (const [name, values] of Object.entries(req?.headers ?? {})) {
    // HTTP/2 has its method and path among them.
    if (name[0] !== ':') for (const value of [values ?? []].flat()) headers.append(name, value);
  }
  const request = new Request(url, { headers, signal });
  if (req?.method !== 'POST') return { request };
  if (!isFromOurSite(req)) return { request, refusal: 403 };
  const body = await bodyOf(req);
  if (body === undefined) return { request, refusal: 413 };
  return { request: new Request(request, { method: 'POST', body }) };
}

/** Loaders that were written for a browser fetch by a path. Node's words for that name no remedy. */
export function explained(thrown: unknown): unknown {
  if (!(thrown instanceof TypeError && thrown.message.startsWith('Failed to parse URL from'))) {
    return thrown;
  }
  return new TypeError(
    'On a server, fetch needs a whole URL. Give it one, use @esmx/fetch for paths of the site, or put `ssr: false` on the route.',
    { cause: thrown },
  );
}
