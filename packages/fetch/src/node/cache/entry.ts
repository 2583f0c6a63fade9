import { createHash } from 'node:crypto';
import type CachePolicy from 'http-cache-semantics';
import type { Call } from '../../contract.ts';

export interface Entry {
  policy: CachePolicy;
  body: Uint8Array;
}

/** Where an answer is kept: `resource` stands for the URL, `variant` for the request's headers. */
export interface Key {
  resource: string;
  variant: string;
}

export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/**
 * Every header is part of the key. That meets any `Vary`, and keeps visitors apart even when a
 * server forgets to say that its answer depends on a cookie or a token.
 */
export function keyOf({ url, headers }: Call): Key {
  const { 'cache-control': _control, pragma: _pragma, ...rest } = headers;
  return { resource: digest(url.href), variant: digest(JSON.stringify(rest)) };
}
