import { EsmxError, formatDiagnostic } from '@esmx/import';
import { WRITING_TYPES } from '../build/build.ts';
import { updateTypes } from '../declarations/update.ts';
import { withProjectAt } from '../esmx.ts';
import { Progress } from '../report/progress.ts';
import type { Invocation } from './command.ts';

export async function types({ root, flags }: Invocation): Promise<void> {
  const progress = new Progress();
  const { problems } = await withProjectAt(root, (project) =>
    progress.during(WRITING_TYPES, () => updateTypes(project, { force: flags.force === true })),
  ).finally(() => progress.close());
  if (problems.some(({ code }) => code === 'TYPES_FAILED')) throw new EsmxError(problems);
  for (const problem of problems) console.warn(`\n${formatDiagnostic(problem)}\n`);
  console.log('[esmx] Types are up to date');
}
