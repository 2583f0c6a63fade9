import { closeSync, openSync, readSync } from 'node:fs';
import type { Diagnostic, Esmx } from '@esmx/core';
import type { Compilation } from '@rspack/core';
import { isOwnSource, sourceName } from './target.ts';

const TEXT = /\.([cm]?[jt]sx?|vue|json|css|less|s[ac]ss)$/;

function isUtf16(file: string): boolean {
  const mark = Buffer.alloc(2);
  try {
    const handle = openSync(file, 'r');
    readSync(handle, mark);
    closeSync(handle);
  } catch {
    // A file that is gone is the compiler's to report.
    return false;
  }
  return ['fffe', 'feff'].includes(mark.toString('hex'));
}

/** PowerShell saves UTF-16, which Rspack would report in riddles, or for CSS drop without a word. */
export function encodingProblems(compilation: Compilation, esmx: Esmx): Diagnostic[] {
  return [...new Set([esmx.resolvePath('tsconfig.json'), ...compilation.fileDependencies])]
    .filter((file) => TEXT.test(file) && isOwnSource(sourceName(esmx.root, file)) && isUtf16(file))
    .map((file) => ({
      code: 'BAD_ENCODING',
      module: esmx.name,
      file,
      cause: 'The file is saved as UTF-16, which the compiler does not read.',
      remedy: 'Save it as UTF-8.',
    }));
}
