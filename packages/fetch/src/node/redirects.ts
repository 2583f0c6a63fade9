import type { AxiosRequestConfig } from 'axios';
import { type Call, isRead, type Reply } from '../contract.ts';
import { callError } from '../error.ts';
import { httpURL } from '../url.ts';
import { withCookies, withoutCredentials } from './credentials.ts';
import { ownServerAgent } from './own-server.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 10;

/** Settings for one hop. A proxy from the environment could not reach the server's own address. */
export function hopConfig(call: Call): AxiosRequestConfig {
  const own = call.url.origin === call.self && {
    proxy: false as const,
    httpAgent: ownServerAgent(call),
  };
  return { adapter: 'http', maxRedirects: 0, ...own };
}

function nextHop(call: Call, status: number, url: URL): Call {
  const headers = url.origin === call.url.origin ? call.headers : withoutCredentials(call.headers);
  const becomesGet = status === 303 ? !isRead(call) : status < 303 && call.method === 'POST';
  if (!becomesGet) return { ...call, url, headers };
  const { 'content-type': _type, 'content-length': _length, ...rest } = headers;
  return { ...call, url, headers: rest, method: 'GET', body: undefined };
}

/** Follows redirects here, not in axios, so that cookies and the cache are decided for each hop. */
export async function followRedirects<Body>(
  call: Call,
  send: (hop: Call) => Promise<Reply<Body>>,
): Promise<Reply<Body>> {
  let hop = call;
  for (let followed = 0; followed <= MAX_REDIRECTS; followed++) {
    const reply = await send(withCookies(hop));
    const location = reply.headers.get('location');
    if (!REDIRECTS.includes(reply.status) || location === null) return reply;
    // Node reads headers as Latin-1; servers that put raw text in this one mean UTF-8.
    const url = httpURL(Buffer.from(location, 'latin1').toString(), hop.url);
    if (!url) throw callError(hop, 'REDIRECT', 'was redirected to what is not an http(s) URL.');
    url.hash = '';
    hop = nextHop(hop, reply.status, url);
  }
  throw callError(
    call,
    'REDIRECT',
    `was redirected more than ${MAX_REDIRECTS} times: it may loop.`,
  );
}
