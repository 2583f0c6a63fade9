import type { Platform } from '../contract.ts';
import { invalid } from '../error.ts';
import { exchangeBytes } from '../transport.ts';

export const platform: Platform = {
  ownOrigin: () => globalThis.location?.origin,
  // Caching is left to the browser: only it sees the cookies that an answer may depend on.
  createSend: () => (call, signal) =>
    exchangeBytes(call, signal, {
      adapter: 'fetch',
      withCredentials: call.cookieOrigins.includes(call.url.origin) || undefined,
      fetchOptions: { cache: call.cache ? 'default' : 'no-store' },
    }),
  mayShare: () => true,
  download() {
    throw invalid("download() needs Node. In a browser, use get() with responseType: 'bytes'.");
  },
};
