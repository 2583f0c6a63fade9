import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic, Esmx } from '@esmx/core';
import { codeFrame, optionsFileOf } from '@esmx/core/builder';
import type { Stats, StatsError } from '@rspack/core';
import { encodingProblems } from './encoding.ts';
import { positionInMessage, positionOfText } from './position.ts';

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
  const problem = {
    code: missing ? 'UNRESOLVED_IMPORT' : 'COMPILE_ERROR',
    module: esmx.name,
    file,
    cause: missing ? `Nothing is found for the import "${missing}".` : causeOf(message, file),
    remedy: !missing
      ? 'Mend the source at that place.'
      : /^\.|^\//.test(missing)
        ? 'Correct the path.'
        : "Install the package, or add the module to modules.links. Node's own modules are for server code only.",
  };
  if (!file || !existsSync(file)) return { ...problem, frame: message };

  const source = readFileSync(file, 'utf8');
  const request = missing ?? /was not found in '([^']+)'/.exec(message)?.[1];
  // Positions of failed imports are in the compiled code, so those are looked up in the source.
  const position =
    (request && positionOfText(source, request)) ||
    positionInMessage(message, source, error.moduleIdentifier);
  if (!position) return { ...problem, frame: message };
  return { ...problem, file: [file, ...position].join(':'), frame: codeFrame(source, ...position) };
}

/** A compilation's errors, one for each place. Its warnings go to the terminal. */
export function problemsOf(stats: Stats, esmx: Esmx): Diagnostic[] {
  const misread = encodingProblems(stats.compilation, esmx);
  if (misread.length > 0) return misread;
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

/** One problem for each place. One with no line is dropped where its file has one with a line. */
export function distinct(problems: Diagnostic[]): Diagnostic[] {
  const isBetter = (other: Diagnostic, at: number, own: Diagnostic): boolean =>
    other.file?.startsWith(`${own.file}:`) ||
    (at < problems.indexOf(own) &&
      (own.file ? other.file === own.file : other.cause === own.cause));
  return problems.filter((own) => !problems.some((other, at) => isBetter(other, at, own)));
}

/** A failure of the compiler itself, as from a configuration that it refuses. */
export function compilerProblem(error: unknown, esmx: Esmx): Diagnostic {
  return {
    code: 'COMPILER_FAILED',
    module: esmx.name,
    file: optionsFileOf(esmx.root),
    cause: stripVTControlCharacters(error instanceof Error ? error.message : String(error)),
    remedy: "Check the builder's options and its config hook.",
  };
}
