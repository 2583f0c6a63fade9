import type { IncomingMessage } from 'node:http';
import parseRange from 'range-parser';

export type Range = parseRange.Range;

/** Only GET has ranges. */
export function asksForRange({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && /^bytes=/i.test(headers.range ?? '');
}

/** One range is honoured. Several, or a malformed header, get the whole file, as HTTP allows. */
export function rangeOf(
  { headers }: IncomingMessage,
  etag: string,
  size: number,
): Range | 'unsatisfiable' | undefined {
  if (size === 0 || (headers['if-range'] ?? etag) !== etag) return undefined;
  // A suffix that is longer than the file means all of it, which the parser does not know.
  const header = String(headers.range).replace(
    /(?<=[=,]\s*-)\d+/g,
    (length) => `${Math.min(Number(length), size)}`,
  );
  const ranges = parseRange(size, header, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
