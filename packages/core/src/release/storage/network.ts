// What stores at an https:// and at an s3:// location share.
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { oversized } from './storage.ts';

export const POLL_TIMEOUT = 5000;
export const DOWNLOAD_TIMEOUT = 60_000;

/** Throws if others could alter what comes from there. */
export function checkSecure(url: URL, shown: string): void {
  if (url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
    throw new EsmxError(diagnose.insecureStore(shown));
  }
}

const tunnels = new Map<string, Promise<typeof fetch>>();

async function tunnelThrough(proxy: string): Promise<typeof fetch> {
  // As for curl, a proxy that is named without a scheme speaks HTTP.
  const httpsProxy = proxy.includes('://') ? proxy : `http://${proxy}`;
  // The value stays out of the message, since it may hold a password.
  if (!URL.canParse(httpsProxy)) throw new Error('HTTPS_PROXY is not a URL');
  const undici = await import('undici');
  const dispatcher = new undici.EnvHttpProxyAgent({ httpsProxy, httpProxy: '' });
  // Node's own fetch is another version of undici, which need not accept this one's agents.
  return (url, init) => undici.fetch(url as URL, { ...(init as object), dispatcher }) as never;
}

/**
 * `fetch`, by way of `HTTPS_PROXY` unless `NO_PROXY` lists the host. Plain HTTP always goes
 * direct, so that no proxy reads a token or alters a release.
 */
export async function send(url: URL, init: RequestInit): Promise<Response> {
  // A redirect could lead away from HTTPS, and take the headers along.
  const request: RequestInit = { ...init, redirect: 'manual' };
  const proxy = (process.env.https_proxy || process.env.HTTPS_PROXY)?.trim();
  if (!proxy || url.protocol !== 'https:') return fetch(url, request);
  const tunnel = tunnels.get(proxy) ?? tunnelThrough(proxy);
  tunnels.set(proxy, tunnel);
  return (await tunnel)(url, request);
}

export async function readBody(body: unknown, file: string, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit) throw oversized(file, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Why a request failed. `fetch` says only that it did, and keeps the reason among the causes. */
export function reasonOf(error: unknown): string {
  const { message, code, cause } = error as NodeJS.ErrnoException;
  return (cause instanceof Error && reasonOf(cause)) || message || code || '';
}
