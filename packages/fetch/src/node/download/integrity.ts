import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { invalid } from '../../error.ts';

const LENGTHS: Record<string, number> = { sha256: 32, sha384: 48, sha512: 64 };

export interface Integrity {
  algorithm: string;
  /** Spelled as `hashFile` spells it. */
  expected?: string;
}

export function parseIntegrity(text: string | undefined): Integrity {
  if (text === undefined) return { algorithm: 'sha256' };
  const [, algorithm = '', base64 = ''] = /^(sha\d+)-([\w+/-]+)=*$/.exec(text.trim()) ?? [];
  const hash = Buffer.from(base64, 'base64');
  if (hash.length !== LENGTHS[algorithm]) {
    throw invalid(
      `integrity must be sha256-, sha384- or sha512- and then the hash in base64, not "${text}".`,
    );
  }
  return { algorithm, expected: `${algorithm}-${hash.toString('base64')}` };
}

export async function hashFile(
  path: string,
  algorithm: string,
): Promise<{ size: number; integrity: string }> {
  const hash = createHash(algorithm);
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { size, integrity: `${algorithm}-${hash.digest('base64')}` };
}
