import { readFileSync } from 'node:fs';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';

/** Decodes by the byte-order mark, if there is one: PowerShell saves UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

export function readJsonFile<T>(file: string): T {
  try {
    const bytes = readFileSync(file);
    // Node itself would refuse that one later, in worse words.
    if (file.endsWith('package.json') && bytes.includes(0))
      throw new Error('it is saved as UTF-16');
    return JSON.parse(decodeText(bytes)) as T;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = code === 'ENOENT' ? 'it does not exist' : message;
    throw new EsmxError(diagnose.badJson(file, problem), { cause: error });
  }
}
