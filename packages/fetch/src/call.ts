import { encodeBody } from './body.ts';
import { type Call, isRead, type Platform } from './contract.ts';
import { invalid } from './error.ts';
import { limitsOf } from './settings.ts';
import type { FetchOptions, RequestOptions } from './types.ts';
import { resolveURL } from './url.ts';

const ACCEPT = { json: 'application/json', text: '*/*', bytes: '*/*' };

function mergeHeaders(...layers: FetchOptions['headers'][]): Record<string, string> {
  const headers = new Headers();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    try {
      if (value === undefined) headers.delete(name);
      else headers.set(name, value);
    } catch {
      throw invalid(
        `The header ${JSON.stringify(name)} has a name or a value that HTTP cannot carry. ` +
          'Encode line breaks and non-Latin text, for instance with encodeURIComponent.',
      );
    }
  }
  return Object.fromEntries(headers);
}

/** Checks a request and fills in the client's settings. */
export function prepareCall(
  platform: Platform,
  client: FetchOptions & { forwardCookies: string[] },
  target: string,
  options: RequestOptions,
): Call {
  const { method = 'GET', responseType = 'json' } = options;
  if (!/^[a-z-]+$/i.test(method)) throw invalid(`"${method}" is not an HTTP method.`);
  if (!Object.hasOwn(ACCEPT, responseType)) {
    throw invalid(`responseType must be 'json', 'text' or 'bytes', not "${responseType}".`);
  }
  const visitor = options.req ?? undefined;
  const self = platform.ownOrigin(visitor);
  const [body, type] = encodeBody(options.body);
  const defaults = { accept: ACCEPT[responseType], 'content-type': type };
  const call: Call = {
    ...limitsOf(client, options),
    method: method.toUpperCase(),
    url: resolveURL(target, client.baseURL, self, options.query),
    headers: mergeHeaders(defaults, client.headers, options.headers),
    body,
    cache: client.cache !== false && options.cache !== false,
    cookieOrigins: client.forwardCookies.flatMap((origin) =>
      origin === 'self' ? (self ?? []) : origin,
    ),
    self,
    visitor,
  };
  if (body && isRead(call)) throw invalid(`${call.method} takes no body. Use query, or POST.`);
  return call;
}
