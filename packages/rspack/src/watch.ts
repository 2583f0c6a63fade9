import { promisify } from 'node:util';
import { type Env, type Esmx, EsmxError } from '@esmx/core';
import {
  type BuildPlan,
  compilerProblem,
  ManifestWriter,
  type WatchListener,
} from '@esmx/core/builder';
import { ENVS } from '@esmx/import';
import { type Compiler, rspack } from '@rspack/core';
import { configure } from './config.ts';
import type { RspackAppOptions } from './options.ts';
import { problemsOf } from './problems.ts';

/** Milliseconds to gather a save's events. The server waits, since the open page comes first. */
const GATHER: Record<Env, number> = { client: 5, server: 80 };

export async function watch(
  esmx: Esmx,
  options: RspackAppOptions,
  plan: BuildPlan,
  listener: WatchListener,
): Promise<() => Promise<void>> {
  const manifests = new ManifestWriter(plan.outDir);
  const job = { esmx, options, plan, watching: true, manifests };
  const compilers = new Map<Env, Compiler>();
  try {
    for (const env of ENVS) compilers.set(env, rspack((await configure(job, env)).config));
  } catch (error) {
    throw error instanceof EsmxError ? error : new EsmxError(compilerProblem(error, esmx));
  }

  for (const [env, compiler] of compilers) {
    compiler.hooks.invalid.tap('esmx', () => listener.invalid(env));
    compiler.hooks.watchRun.tap('esmx', () => listener.invalid(env));
    const settings = { aggregateTimeout: GATHER[env], ignored: /[\\/](\.git|node_modules)[\\/]/ };
    compiler.watch(settings, (error, stats) => {
      const problems = stats ? problemsOf(stats, esmx) : [compilerProblem(error, esmx)];
      if (problems.length === 0) manifests.write();
      const hash = plan.mode === 'development' ? (stats?.hash ?? undefined) : undefined;
      listener.done(env, { problems, hash });
    });
  }
  return async () => {
    await Promise.all([...compilers.values()].map((each) => promisify(each.close.bind(each))()));
  };
}
