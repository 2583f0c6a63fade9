import type { Diagnostic, Esmx } from '@esmx/core';
import { formatDiagnostic } from '@esmx/import';

const said = new WeakMap<Esmx, Set<string>>();

/** Prints a problem that does not stop the build: once, however often its file is compiled. */
export function warn(esmx: Esmx, problem: Diagnostic): void {
  const before = said.get(esmx) ?? new Set<string>();
  said.set(esmx, before);
  const key = `${problem.file?.replace(/:\d+:\d+$/, '')} ${problem.cause}`;
  if (!before.has(key)) console.warn(`\n${formatDiagnostic({ ...problem, module: esmx.name })}\n`);
  before.add(key);
}
