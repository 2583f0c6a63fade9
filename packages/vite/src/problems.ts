import { existsSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { type Diagnostic, type Esmx, EsmxError } from '@esmx/core';
import { compilerProblem, distinct, encodingProblems, sourceProblem } from '@esmx/core/builder';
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

function problemOf(failure: Failure, esmx: Esmx): Diagnostic[] {
  if (failure instanceof EsmxError) return [...failure.diagnostics];
  const message = stripVTControlCharacters(String(failure.message)).replace(
    /\s*Stack backtrace:.*/s,
    '',
  );
  const [, json, reason] = /JSONError \{ path: "(.*?)", message: "(.*?)"/.exec(message) ?? [];
  if (json) {
    const cause = `Vite cannot read this file: ${reason}.`;
    return [
      {
        code: 'BAD_JSON',
        module: esmx.name,
        file: json,
        cause,
        remedy: 'Mend it, and save it as UTF-8.',
      },
    ];
  }
  // Rolldown names the file that it cannot read only in words.
  const unread = /Could not load (.+)/.exec(message)?.[1];
  const file = [unread && path.resolve(esmx.root, unread), failure.loc?.file, failure.id]
    .map(fileOf)
    .find((each) => each && existsSync(each));
  if (!file) return [compilerProblem(message, esmx)];
  const misread = encodingProblems([file], esmx);
  if (misread.length > 0) return misread;
  const named =
    /(?:Failed to resolve import|Could not resolve|Can't resolve) ["']([^"']+)["']/.exec(
      message,
    )?.[1];
  const missing = named ?? (failure.code === 'UNRESOLVED_IMPORT' ? failure.exporter : undefined);
  const { id: identifier, loc } = failure;
  // Its columns count from 0.
  const position = loc?.line ? ([loc.line, (loc.column ?? 0) + 1] as [number, number]) : undefined;
  return [
    sourceProblem(
      { file, missing, cause: causeOf(message, file), message, identifier, position },
      esmx,
    ),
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
