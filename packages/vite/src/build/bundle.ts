import { rmSync } from 'node:fs';
import path from 'node:path';
import { EsmxError } from '@esmx/core';
import { encodingProblems, NO_OUTPUT, type OutputFile, type SideOutput } from '@esmx/core/builder';
import { build, type Rolldown } from 'vite';
import { groupsOf } from '../groups.ts';
import type { Job } from '../job.ts';
import type { Linker } from '../linker.ts';
import { environment } from '../plugins/environment.ts';
import { linking } from '../plugins/linking.ts';
import { vueTypeFiles } from '../plugins/vue.ts';
import { workers } from '../plugins/workers.ts';
import { failuresOf } from '../problems.ts';
import { loadSettings } from '../user-config.ts';
import { AGAIN, Attempt } from './attempt.ts';
import { describe } from './describe.ts';
import { entriesOf, type Part } from './entries.ts';
import { assetsToClient, outputFileOf } from './files.ts';
import { watchedFiles } from './inputs.ts';
import { fragments, takeParts } from './parts.ts';
import { buildSettings } from './settings.ts';
import { exportStyles } from './styles.ts';
import { LeftOut } from './subpaths.ts';

export interface Bundled {
  output: SideOutput;
  /** The files and folders that were read. */
  inputs: string[];
}

async function run(
  job: Job,
  linker: Linker,
  attempt: Attempt,
  onRead: (() => void) | undefined,
): Promise<Omit<Bundled, 'output'> & { files: OutputFile[]; chunks: Rolldown.OutputChunk[] }> {
  const { env } = linker.side;
  const { config, inputs } = await loadSettings(job, {
    command: 'build',
    isSsrBuild: env === 'server',
  });
  const [moved, watched] = [[] as OutputFile[], new Set<string>()];
  const own =
    env === 'client' ? [exportStyles()] : [assetsToClient(path.join(job.plan.outDir, env), moved)];
  const plugins = [
    attempt.plugin,
    linking(linker),
    fragments(linker),
    config.plugins,
    environment(linker),
    buildSettings(linker),
    watchedFiles(watched),
    vueTypeFiles(watched),
    workers(),
    takeParts(linker),
    { name: 'esmx:on-read', renderStart: onRead },
    own,
  ];
  const { output } = (await build({
    ...config,
    plugins,
    build: { ...config.build, ssr: env === 'server' },
  })) as Rolldown.RolldownOutput;
  if (attempt.unresolved.length > 0) {
    for (const { fileName } of output)
      rmSync(path.join(job.plan.outDir, env, fileName), { force: true });
    throw new Error(AGAIN);
  }
  if (env === 'client') job.plan.clientWritten?.();
  const read = [...attempt.graph.nodes.values()].flatMap(({ file }) => file ?? []);
  return {
    files: [...output.map(outputFileOf), ...moved],
    chunks: output.filter((item) => item.type === 'chunk'),
    inputs: [...inputs, ...read, ...watched],
  };
}

/** Leaves out the subpaths that an attempt failed for, and throws what that does not mend. */
function takeFailures(error: unknown, attempt: Attempt, leftOut: LeftOut): void {
  if (error instanceof EsmxError) throw error;
  const failures = [
    ...attempt.unresolved,
    ...failuresOf(error).filter(({ message }) => !message.includes(AGAIN)),
  ];
  const errors = leftOut.take(failures, attempt.graph, attempt.entries);
  if (errors.length > 0) throw Object.assign(new Error('The build failed.'), { errors });
}

/**
 * Bundles one side into its folder. It starts again without the subpaths that cannot be built, and
 * to pack parts. `onRead` is called once its modules are read, if it gets so far.
 */
export async function bundle(
  job: Job,
  linker: Linker,
  part: Part,
  onRead?: () => void,
): Promise<Bundled> {
  const { side } = linker;
  if (entriesOf(linker, part).length + side.packages.length === 0)
    return { output: NO_OUTPUT, inputs: [] };
  const leftOut = new LeftOut(side);
  for (let gathered: Attempt['gathered']; ; ) {
    const attempt = new Attempt(linker, part, leftOut, gathered);
    const before = leftOut.reasons.size;
    try {
      const { files, chunks, inputs } = await run(job, linker, attempt, onRead);
      const misread = encodingProblems(inputs, job.esmx);
      if (misread.length > 0) throw new EsmxError(misread);
      const { starts, ...described } = describe(side, chunks, attempt.graph, attempt.entries);
      const groups = groupsOf(starts, job.esmx.root);
      // A workspace package may gain a file that nothing imports yet.
      const folders = side.packages
        .map(({ folder }) => folder)
        .filter((folder) => !folder.includes('node_modules'));
      return {
        output: { ...described, files, groups, leftOut: leftOut.all },
        inputs: [...inputs, ...folders],
      };
    } catch (error) {
      takeFailures(error, attempt, leftOut);
      const isSameSet = leftOut.reasons.size === before;
      if (isSameSet && attempt.gathered === gathered) throw error;
      gathered = isSameSet ? attempt.gathered : undefined;
    }
  }
}
