import type { IncomingMessage } from 'node:http';
import type { Route } from '@esmx/router';

const MOST_BYTES = 10 * 2 ** 20;

const refusal = (status: number, message: string): Error =>
  Object.assign(new Error(message), { status });

/** Actions were written for the browser, where no other site can call them. */
function checkSender({ headers }: IncomingMessage): void {
  const { origin, host, 'sec-fetch-site': site, 'x-forwarded-host': forwarded = host } = headers;
  const isOurs = site
    ? site === 'same-origin'
    : !origin || (URL.canParse(origin) && new URL(origin).host === forwarded);
  if (!isOurs) throw refusal(403, 'A form of another site may not run an action');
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

async function bodyOf(req: IncomingMessage): Promise<BodyInit> {
  if (req.readableEnded) return parsedBody(req);
  const chunks: Buffer[] = [];
  let size = 0;
  // Not destroyed on a refusal, which still has to be sent.
  for await (const chunk of req.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MOST_BYTES) throw refusal(413, 'A form that is sent without scripts may hold 10 MB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** What loaders and actions get. A form that is sent before scripts have run comes as a POST. */
export async function requestFor({ url, req }: Route, signal: AbortSignal): Promise<Request> {
  const headers = new Headers();
  for (const [name, values] of Object.entries(req?.headers ?? {})) {
    // HTTP/2 has its method and path among them.
    if (name[0] !== ':') for (const value of [values ?? []].flat()) headers.append(name, value);
  }
  if (req?.method !== 'POST') return new Request(url, { headers, signal });
  checkSender(req);
  return new Request(url, { method: 'POST', headers, signal, body: await bodyOf(req) });
}
