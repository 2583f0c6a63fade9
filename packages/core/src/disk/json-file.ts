import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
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

/** Throws if any of these files is in a legacy encoding. Node reads such a file; bundlers do not. */
export function refuseLegacyEncodings(files: string[]): void {
  const problems = [...new Set(files)].filter(existsSync).flatMap((file) => {
    const bytes = readFileSync(file);
    // UTF-16 has a message of its own.
    if (isUtf8(bytes) || bytes.includes(0)) return [];
    const lines = bytes.toString('latin1').split('\n');
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    return diagnose.badJson(file, `line ${line} is not UTF-8, but perhaps Windows-1252`);
  });
  if (problems.length > 0) throw new EsmxError(problems);
}
