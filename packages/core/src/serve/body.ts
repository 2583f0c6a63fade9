/** A shorter text is cheaper to encode twice than to give memory of its own. */
const SHORTEST_COPIED = 8192;
const SCRATCH_SIZE = 1024 * 1024;
const MOST_BYTES_PER_UNIT = 3;

let scratch: Buffer | undefined;

/** What to give `res.end`, and its length in bytes. */
export interface Body {
  data: string | Buffer;
  encoding: 'utf8' | 'latin1';
  length: number;
}

const bytes = (data: Buffer): Body => ({ data, encoding: 'utf8', length: data.length });

/** The cheapest way to send a text as UTF-8. Encoding it is a quicker count than `byteLength`. */
export function bodyOf(text: string): Body {
  if (text.length * MOST_BYTES_PER_UNIT > SCRATCH_SIZE) return bytes(Buffer.from(text));
  scratch ??= Buffer.allocUnsafeSlow(SCRATCH_SIZE);
  const length = scratch.write(text);
  // ASCII is the same in both, and Latin-1 is a plain copy.
  if (length === text.length) return { data: text, encoding: 'latin1', length };
  if (length < SHORTEST_COPIED) return { data: text, encoding: 'utf8', length };
  // A copy, since a socket may keep it for long.
  return bytes(Buffer.from(scratch.subarray(0, length)));
}
