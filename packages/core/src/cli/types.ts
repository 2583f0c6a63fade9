import { EsmxError, formatDiagnostic } from '@esmx/import';
import { openProject } from '../build/project.ts';
import { COMMAND } from '../command.ts';
import { loadSourceOptions } from '../config/load-options.ts';
import { Esmx } from '../esmx.ts';
import { updateTypes } from '../types/update.ts';
import type { Invocation } from './command.ts';

export async function types({ root, flags }: Invocation): Promise<void> {
  const esmx = new Esmx(await loadSourceOptions(root));
  await esmx.init(COMMAND.build);
  const project = await openProject(esmx);
  const { problems } = await updateTypes(project, { force: flags.force === true });
  if (problems.some(({ code }) => code === 'TYPES_FAILED')) throw new EsmxError(problems);
  for (const problem of problems) console.warn(`\n${formatDiagnostic(problem)}\n`);
  console.log('[esmx] Types are up to date');
}
