import { platform } from '#platform';
import { abortable, unlessAborted } from './abort.ts';
import { decodeReply } from './body.ts';
import { prepareCall } from './call.ts';
import { callError } from './error.ts';
import { Flights } from './flights.ts';
import { withRetries } from './retry.ts';
import { limitsOf } from './settings.ts';
import type { FetchClient, FetchOptions, FetchResponse, RequestOptions } from './types.ts';
import { parseOrigins } from './url.ts';

/** Makes a client. It keeps nothing of a visitor's, so one made at the top of a module serves all. */
export function createFetch(options: FetchOptions = {}): FetchClient {
  const client = {
    ...options,
    ...limitsOf(options),
    forwardCookies: parseOrigins(options.forwardCookies),
  };
  const { cache = true } = options;
  const send = platform.createSend(cache === true ? {} : cache);
  const flights = new Flights(platform.mayShare);

  async function request<T>(url: string, own: RequestOptions = {}): Promise<FetchResponse<T>> {
    const call = prepareCall(platform, client, url, own);
    const deadline = performance.now() + call.timeout;
    const reply = await abortable(call, own.signal, (controller) => {
      const timer = setTimeout(() => {
        const what = `took more than ${call.timeout} ms. Raise \`timeout\` if that is expected.`;
        controller.abort(callError(call, 'TIMEOUT', what));
      }, call.timeout);
      const work = flights.join(call, controller.signal, (signal) =>
        withRetries(call, signal, deadline, () => send(call, signal)),
      );
      // Loading axios and reading the disk cannot be aborted, and the caller need not wait for them.
      return unlessAborted(work, controller.signal).finally(() => clearTimeout(timer));
    });
    return decodeReply(call, reply, own.responseType) as FetchResponse<T>;
  }

  return {
    request,
    get: (url, own) => request(url, { ...own, method: 'GET' }),
    head: (url, own) => request(url, { ...own, method: 'HEAD' }),
    delete: (url, own) => request(url, { ...own, method: 'DELETE' }),
    post: (url, body, own) => request(url, { ...own, method: 'POST', body }),
    put: (url, body, own) => request(url, { ...own, method: 'PUT', body }),
    patch: (url, body, own) => request(url, { ...own, method: 'PATCH', body }),
    async download(url, file, own = {}) {
      const call = prepareCall(platform, client, url, { ...own, responseType: 'bytes' });
      return platform.download(call, file, own);
    },
  };
}
