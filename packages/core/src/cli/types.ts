import { EsmxError, formatDiagnostic } from '@esmx/import';
import { updateTypes } from '../declarations/update.ts';
import { openProjectAt } from '../esmx.ts';
import type { Invocation } from './command.ts';

export async function types({ root, flags }: Invocation): Promise<void> {
  const project = await openProjectAt(root);
  const { problems } = await updateTypes(project, { force: flags.force === true });
  if (problems.some(({ code }) => code === 'TYPES_FAILED')) throw new EsmxError(problems);
  for (const problem of problems) console.warn(`\n${formatDiagnostic(problem)}\n`);
  console.log('[esmx] Types are up to date');
}
