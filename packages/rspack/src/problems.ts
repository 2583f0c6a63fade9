import { existsSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic, Esmx } from '@esmx/core';
import { distinct, encodingProblems, sourceProblem } from '@esmx/core/builder';
import type { Stats, StatsError } from '@rspack/core';
import { patchProblems } from './patches.ts';

const CODED = /EsmxError: \[([A-Z_]+)\] (.*)\n[\s│]*Fix: +(.*)/;

/** The message's own lines, out of the box that Rspack draws, without frames, places and stacks. */
function causeOf(message: string, file: string | undefined): string {
  const lines = message
    .split('\n')
    .map((line) =>
      line.replace(/^[\s│×⚠╰├─▶]+|\(from .*\):?$|\(Emitted value.*|\(\d+:\d+\)$/g, '').trim(),
    )
    .filter(
      (line) => /^[^\d╭·╷╵|>^]/.test(line) && !/^at |^Module (build failed|Error)\W*$/.test(line),
    )
    .filter((line) => line !== file);
  return [...new Set(lines)].slice(0, 4).join(' ');
}

function fileOf({ moduleIdentifier = '', file }: StatsError, root: string): string | undefined {
  const parts = moduleIdentifier.split(/[|!]/).map((part) => part.replace(/\?.*$/, ''));
  const found = parts.findLast((part) => path.isAbsolute(part) && existsSync(part));
  return found ?? (file && path.resolve(root, file));
}

function problemOf(error: StatsError, esmx: Esmx): Diagnostic {
  const message = stripVTControlCharacters(error.message);
  const file = fileOf(error, esmx.root);
  // Rspack passes on only the text of what a loader throws.
  const [, code, cause = '', remedy = ''] = CODED.exec(message) ?? [];
  if (code) return { code, module: esmx.name, file, cause, remedy };
  const missing = /Can't resolve '([^']+)'/.exec(message)?.[1];
  const text = /was not found in '([^']+)'/.exec(message)?.[1];
  return sourceProblem(
    {
      file,
      missing,
      cause: causeOf(message, file),
      message,
      text,
      identifier: error.moduleIdentifier,
    },
    esmx,
  );
}

/** A compilation's errors, one for each place. Its warnings go to the terminal. */
export function problemsOf(stats: Stats, esmx: Esmx): Diagnostic[] {
  const misread = encodingProblems(
    [esmx.resolvePath('tsconfig.json'), ...stats.compilation.fileDependencies],
    esmx,
  );
  if (misread.length > 0) return misread;
  const unpatched = stats.hasErrors() ? [] : patchProblems(stats.compilation, esmx);
  if (unpatched.length > 0) return unpatched;
  if (!stats.hasErrors() && !stats.hasWarnings()) return [];
  const { errors = [], warnings = [] } = stats.toJson({ all: false, errors: true, warnings: true });
  for (const warning of errors.length > 0 ? [] : warnings) {
    const { cause, file } = problemOf(warning, esmx);
    console.warn(`[esmx] Warning in ${esmx.name}: ${cause}${file ? ` (${file})` : ''}`);
  }
  const problems = errors.map((error) => problemOf(error, esmx));
  // The first error in a file often causes others, such as a missing export in its importers.
  const roots = problems.filter(({ cause }) => !cause.includes('module has no exports'));
  return distinct(roots.length > 0 ? roots : problems);
}
