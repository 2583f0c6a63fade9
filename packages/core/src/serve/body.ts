/** A shorter text is cheaper to send as it is, in one piece with the headers. */
const SHORTEST = 8192;
const SCRATCH_SIZE = 1024 * 1024;
const MOST_BYTES_PER_UNIT = 3;

let scratch: Buffer | undefined;

/** Counting a text's bytes takes as long as encoding it, so a long one is encoded first. */
export function bodyOf(text: string): string | Buffer {
  if (text.length < SHORTEST) return text;
  if (text.length * MOST_BYTES_PER_UNIT > SCRATCH_SIZE) return Buffer.from(text);
  scratch ??= Buffer.allocUnsafeSlow(SCRATCH_SIZE);
  // A copy, since a socket may keep it for long.
  return Buffer.from(scratch.subarray(0, scratch.write(text)));
}
