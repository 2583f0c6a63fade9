import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { Call, Reply } from '../contract.ts';
import { networkError, tooLarge } from '../transport.ts';

type Decode = (bytes: Uint8Array, options: { maxOutputLength?: number }) => Promise<Uint8Array>;

const unzip: Decode = promisify(zlib.unzip);
const inflateRaw: Decode = promisify(zlib.inflateRaw);
/** Node has it from version 22.15. */
const { zstdDecompress } = zlib as { zstdDecompress?: typeof zlib.unzip };

/** Some servers leave out the zlib header, whose first byte names method 8. */
const inflate: Decode = (bytes, options) =>
  ((bytes[0] as number) % 16 === 8 ? unzip : inflateRaw)(bytes, options);

const DECODERS = new Map<string, Decode | undefined>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['compress', unzip],
  ['x-compress', unzip],
  ['deflate', inflate],
  ['br', promisify(zlib.brotliDecompress)],
  ['zstd', zstdDecompress && promisify(zstdDecompress)],
]);

/** Undoes a reply's `Content-Encoding`. axios would take a body that is cut short for a whole one. */
export async function decompress(call: Call, reply: Reply): Promise<Reply> {
  const decode = DECODERS.get(reply.headers.get('content-encoding')?.toLowerCase() ?? '');
  if (!decode) return reply;
  reply.headers.delete('content-encoding');
  if (reply.body.length === 0) return reply;
  const maxOutputLength = Math.min(Math.ceil(call.maxResponseSize), constants.MAX_LENGTH);
  try {
    // Copied, or a small body in the cache would keep all of zlib's buffer alive.
    return { ...reply, body: new Uint8Array(await decode(reply.body, { maxOutputLength })) };
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? tooLarge(call) : networkError(call, error);
  }
}
