import { EsmxError } from '@esmx/import';

/** Whose code it is. A local build has no `release`, and the current site no `stage`. */
export interface Origin {
  module?: string;
  release?: string;
  stage?: string;
}

/** An origin, and the request in which something happened. */
export interface Circumstances extends Origin {
  method?: string;
  path?: string;
}

const LONGEST_PATH = 500;

/** Without the query, which may hold a token or a preview's secret. */
export function pathOf(url: unknown): string | undefined {
  if (typeof url !== 'string') return undefined;
  const [, path] = /^(?:\w+:\/\/[^/?#]*)?([^?#]*)/.exec(url) ?? [];
  return path?.slice(0, LONGEST_PATH) || '/';
}

/** One of few names for a thrown value, by which errors can be counted. */
export function typeOf(error: unknown): string {
  const code = error instanceof EsmxError ? error.diagnostics[0]?.code : undefined;
  return code ?? (error instanceof Error ? String(error.name) : '_OTHER');
}

/** An error and what caused it, the outermost first. */
export function causesOf(error: unknown): Error[] {
  const chain: Error[] = [];
  for (let each = error; each instanceof Error && !chain.includes(each); each = each.cause) {
    chain.push(each);
  }
  return chain;
}
