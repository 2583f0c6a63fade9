import type { AxiosError, AxiosRequestConfig } from 'axios';
import type { Call, Reply } from './contract.ts';
import { callError, type FetchError } from './error.ts';

export function tooLarge(call: Call): FetchError {
  const what = `was answered with more than maxResponseSize (${call.maxResponseSize} bytes).`;
  return callError(call, 'TOO_LARGE', `${what} Raise it, or use download().`);
}

/** Keeps nothing of an axios error but its cause: it holds the request's headers, cookies and all. */
export function networkError(call: Call, error: unknown): FetchError {
  const { message, code, cause, isAxiosError } = error as AxiosError;
  if (message?.startsWith('maxContentLength')) return tooLarge(call);
  const what = `got no complete reply (${message || code}). Check that the server is reachable.`;
  return callError(call, 'NETWORK', what, { cause: isAxiosError ? cause : error });
}

/** One exchange through axios, which is loaded by the first. */
export async function exchange<Body>(
  call: Call,
  signal: AbortSignal,
  config: AxiosRequestConfig,
): Promise<Reply<Body>> {
  try {
    const { Axios } = await import('axios');
    // A bare instance: defaults that other code sets on axios must not reach these calls.
    const response = await new Axios({}).request<Body>({
      method: call.method,
      url: call.url.href,
      headers: call.body ? call.headers : { 'content-type': false, ...call.headers },
      data: call.body,
      signal,
      validateStatus: null,
      ...config,
    });
    const headers = new Headers();
    for (const [name, values] of Object.entries(response.headers)) {
      for (const value of [values].flat()) headers.append(name, String(value));
    }
    return { status: response.status, headers, body: response.data };
  } catch (error) {
    throw signal.aborted ? signal.reason : networkError(call, error);
  }
}

/** An exchange whose reply is read into memory. */
export async function exchangeBytes(
  call: Call,
  signal: AbortSignal,
  config: AxiosRequestConfig,
): Promise<Reply> {
  const reply = await exchange<ArrayBuffer>(call, signal, {
    responseType: 'arraybuffer',
    ...config,
  });
  return { ...reply, body: new Uint8Array(reply.body) };
}
