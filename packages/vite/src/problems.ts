import { existsSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { type Diagnostic, type Esmx, EsmxError } from '@esmx/core';
import {
  compilerProblem,
  distinct,
  encodingProblems,
  type Position,
  sourceProblem,
} from '@esmx/core/builder';
import { fileOf } from './job.ts';

/** What Vite, Rolldown and their plugins throw. */
export interface Failure {
  message: string;
  code?: string;
  id?: string;
  /** The request that leads nowhere. */
  exporter?: string;
  loc?: { file?: string; line?: number; column?: number };
  frame?: string;
  errors?: Failure[];
}

/** Rolldown gathers the failures of a build in one. */
export function failuresOf(error: unknown): Failure[] {
  const failure = (error instanceof Object ? error : { message: String(error) }) as Failure;
  const inner = failure.errors?.filter((each) => each.id || each.loc || !failure.id);
  return inner?.length ? inner : [failure];
}

/** The message's own words, without the frame, the place and the stack. */
function causeOf(message: string, file: string): string {
  const lines = message
    .split('\n')
    .map((line) =>
      line.replace(/^\s*(\[(plugin [^\]]*|[A-Z_]+)\]\s*|\w*Error: )+|\(\d+:\d+\)$/g, '').trim(),
    )
    .filter((line) => /^[^\d╭·╷╵│─|>^]/.test(line) && !/^at |^(Transform|Build) failed/.test(line))
    .filter((line) => !line.startsWith(file));
  return [...new Set(lines)].slice(0, 3).join(' ');
}

/** Oxc draws the place in its message. Columns of `loc` count from 0. */
function positionOf({ loc }: Failure, message: string): Position | undefined {
  const [, line, column] = /╭─\[ ?[^\]\n]*:(\d+):(\d+) ?\]/.exec(message) ?? [];
  if (line) return [Number(line), Number(column)];
  return loc?.line ? [loc.line, (loc.column ?? 0) + 1] : undefined;
}

function problemOf(failure: Failure, esmx: Esmx): Diagnostic[] {
  if (failure instanceof EsmxError) return [...failure.diagnostics];
  const message = stripVTControlCharacters(String(failure.message));
  const file = [failure.loc?.file, failure.id].map(fileOf).find((each) => each && existsSync(each));
  if (!file) return [compilerProblem(message, esmx)];
  const misread = encodingProblems([file], esmx);
  if (misread.length > 0) return misread;
  const named =
    /(?:Failed to resolve import|Could not resolve|Can't resolve) ["']([^"']+)["']/.exec(
      message,
    )?.[1];
  const missing = named ?? (failure.code === 'UNRESOLVED_IMPORT' ? failure.exporter : undefined);
  const positionIn = (): Position | undefined => positionOf(failure, message);
  return [
    sourceProblem({ file, missing, cause: causeOf(message, file), message, positionIn }, esmx),
  ];
}

/** One problem for each place. */
export function problemsOf(error: unknown, esmx: Esmx): Diagnostic[] {
  if (error instanceof EsmxError) return [...error.diagnostics];
  return distinct(failuresOf(error).flatMap((failure) => problemOf(failure, esmx)));
}

/** A config that cannot be read, or that throws. `file` is unset where `config` alone is at work. */
export function configProblem(error: unknown, file: string | undefined, esmx: Esmx): Diagnostic[] {
  return problemsOf(error, esmx).map((problem) =>
    problem.code === 'COMPILER_FAILED' && file
      ? {
          ...problem,
          file,
          remedy: 'Mend the Vite config, and install the plugins that it imports.',
        }
      : problem,
  );
}
