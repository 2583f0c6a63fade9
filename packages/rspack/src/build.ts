import { statSync } from 'node:fs';
import { promisify } from 'node:util';
import { type Diagnostic, type Esmx, EsmxError } from '@esmx/core';
import {
  type BuildPlan,
  type BuildResult,
  type BuildTarget,
  compilerProblem,
  devBuildOf,
  distinct,
  ManifestWriter,
  NO_OUTPUT,
} from '@esmx/core/builder';
import { rspack } from '@rspack/core';
import { configure, type Job } from './config.ts';
import type { RspackAppOptions } from './options.ts';
import { problemsOf } from './problems.ts';
import { ownFile } from './target.ts';
import { takeTurn } from './turns.ts';

interface Outcome {
  problems: Diagnostic[];
  inputs: string[];
}

const BEFORE_MINIFYING = rspack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE - 1;

async function compile(job: Job, buildTarget: BuildTarget): Promise<Outcome> {
  const endTurn = await takeTurn();
  try {
    const { config, side, isEmpty } = await configure(job, buildTarget);
    if (isEmpty) {
      if (buildTarget !== 'node') await job.manifests.add(side, NO_OUTPUT);
      return { problems: [], inputs: [] };
    }
    const compiler = rspack(config);
    // The next begins with a long task, so not before Rspack has had its answer.
    compiler.hooks.thisCompilation.tap('esmx-turns', ({ hooks }) =>
      hooks.processAssets.tap({ name: 'esmx-turns', stage: BEFORE_MINIFYING }, () => {
        setImmediate(endTurn);
      }),
    );
    try {
      const stats = await promisify(compiler.run.bind(compiler))();
      if (!stats) throw new Error('Rspack gave no result.');
      const { fileDependencies, contextDependencies } = stats.compilation;
      const inputs = [...fileDependencies].filter(isFile).concat([...contextDependencies]);
      return { problems: problemsOf(stats, job.esmx), inputs };
    } finally {
      await promisify(compiler.close.bind(compiler))();
    }
  } catch (error) {
    const problems =
      error instanceof EsmxError ? error.diagnostics : [compilerProblem(error, job.esmx)];
    return { problems: [...problems], inputs: [] };
  } finally {
    endTurn();
  }
}

/** The resolver also lists the folders that it passed, whose other content does not matter. */
function isFile(file: string): boolean {
  return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

export async function build(
  esmx: Esmx,
  options: RspackAppOptions,
  plan: BuildPlan,
): Promise<BuildResult> {
  const jobOf = (own: BuildPlan): Job => ({
    esmx,
    options,
    plan: own,
    watching: false,
    manifests: new ManifestWriter(own.outDir),
  });
  const jobs = new Map<Job, BuildTarget[]>([
    [jobOf(plan), plan.entries.node ? ['client', 'server', 'node'] : ['client', 'server']],
  ]);
  const devPlan = options.devBuild !== false && devBuildOf(plan);
  if (devPlan) jobs.set(jobOf(devPlan), ['client', 'server']);

  const outcomes = await Promise.all(
    [...jobs].flatMap(([job, targets]) => targets.map((target) => compile(job, target))),
  );
  const problems = distinct(outcomes.flatMap((outcome) => outcome.problems));
  if (problems.length > 0) throw new EsmxError(problems);
  for (const job of jobs.keys()) job.manifests.write();
  const settings = [ownFile('.'), esmx.resolvePath('tsconfig.json')];
  return { inputs: [...settings, ...outcomes.flatMap(({ inputs }) => inputs)] };
}
