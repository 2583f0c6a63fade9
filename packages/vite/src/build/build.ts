import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { EsmxError } from '@esmx/core';
import {
  type BuildResult,
  BuildSide,
  devBuildOf,
  distinct,
  findPackage,
  ManifestWriter,
} from '@esmx/core/builder';
import { ENVS } from '@esmx/import';
import type { Job } from '../job.ts';
import { Linker } from '../linker.ts';
import { problemsOf } from '../problems.ts';
import { bundle } from './bundle.ts';
import { withPluginFiles } from './files.ts';
import { hideMaps } from './maps.ts';
import { bundleOptionsFile } from './options-file.ts';

/** Waits for all, so that nothing is still writing when the failures are thrown. */
async function all<T>(steps: Promise<T>[], { esmx }: Job): Promise<T[]> {
  const outcomes = await Promise.allSettled(steps);
  const problems = outcomes.flatMap((each) =>
    each.status === 'rejected' ? problemsOf(each.reason, esmx) : [],
  );
  if (problems.length > 0) throw new EsmxError(distinct(problems));
  return Promise.all(steps);
}

/** Writes both sides with their manifests, and gives what was read. */
async function buildSides(job: Job): Promise<string[]> {
  const { esmx, plan } = job;
  const sides = await all(
    ENVS.map(async (env) => {
      const side = new BuildSide(esmx, plan, env);
      return { side, ...(await bundle(job, new Linker(side), 'all')) };
    }),
    job,
  );
  hideMaps(plan.outDir);
  const manifests = new ManifestWriter(plan.outDir);
  for (const { side, output } of sides) {
    await manifests.add(side, {
      ...output,
      files: withPluginFiles([...output.files], path.join(plan.outDir, side.env)),
    });
  }
  manifests.write();
  return sides.flatMap(({ inputs }) => inputs);
}

export async function build(job: Job): Promise<BuildResult> {
  const { esmx, options, plan } = job;
  const inputs = await all([buildSides(job), bundleOptionsFile(job)], job);
  // Afterwards, as plugins keep what they know of a file by its path, whatever the mode.
  const devPlan = options.devBuild !== false && devBuildOf(plan);
  if (devPlan) inputs.push(await buildSides({ ...job, plan: devPlan }));
  // A new version of Vite or of a plugin may build otherwise.
  const tools = Object.keys({ vite: '', ...plan.manifest.ranges }).flatMap((name) => {
    const folder = findPackage(esmx.root, name)?.folder;
    return folder ? path.join(folder, 'package.json') : [];
  });
  return { inputs: [fileURLToPath(new URL('..', import.meta.url)), ...tools, ...inputs.flat()] };
}
