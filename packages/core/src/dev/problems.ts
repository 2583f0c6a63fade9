import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { codeFrame } from '../report/code-frame.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { Linker } from '../site/links.ts';

interface Place {
  file: string;
  line: number;
  column: number;
}

function placesIn(stack: string): Place[] {
  const frames = stack.matchAll(/^\s*at (?:.*? \()?(.+?)(?:\?[^:]*)?:(\d+):(\d+)\)?$/gm);
  return [...frames].map(([, file = '', line, column]) => ({
    file: file.startsWith('file:') ? fileURLToPath(file) : file,
    line: Number(line),
    column: Number(column),
  }));
}

function located(problem: Diagnostic, module: string, { file, line, column }: Place): Diagnostic {
  const frame = codeFrame(readFileSync(file, 'utf8'), line, column);
  return {
    ...problem,
    module,
    file: `${file}:${line}:${column}`,
    frame,
  };
}

/** A link problem names a file and a specifier. This finds the line. */
function withImportLine(problem: Diagnostic, modules: readonly Linker[]): Diagnostic {
  const module = modules.find(({ name }) => name === problem.module);
  const specifier = problem.chain?.at(-1);
  if (!module || !specifier || !problem.file || problem.frame) return problem;
  const file = path.resolve(module.root, problem.file);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  const columns = lines.map((text) =>
    Math.max(...["'", '"'].map((q) => text.indexOf(q + specifier + q))),
  );
  const at = columns.findIndex((column) => column >= 0);
  return at < 0
    ? problem
    : located(problem, module.name, { file, line: at + 1, column: (columns[at] ?? 0) + 1 });
}

/** Any error as diagnostics, placed at the first line of a module's own source that it passed. */
export function problemsOf(error: unknown, modules: readonly Linker[]): Diagnostic[] {
  if (error instanceof EsmxError) {
    return error.diagnostics.map((problem) => withImportLine(problem, modules));
  }
  // A wrapper's stack shows who caught it; the innermost error shows where it happened.
  let inner = error;
  for (let depth = 0; depth < 8 && (inner as Error | null)?.cause instanceof Error; depth++) {
    inner = (inner as Error).cause;
  }
  const stack = inner instanceof Error ? (inner.stack ?? '') : '';
  const problem = diagnose.renderFailed(String(inner));
  const deepestFirst = [...modules].sort((a, b) => b.root.length - a.root.length);
  for (const place of placesIn(stack)) {
    const module = deepestFirst.find(({ root }) => place.file.startsWith(root + path.sep));
    const isOwn = module && !path.relative(module.root, place.file).includes('node_modules');
    if (isOwn && existsSync(place.file)) return [located(problem, module.name, place)];
  }
  return [{ ...problem, frame: stack || undefined }];
}
