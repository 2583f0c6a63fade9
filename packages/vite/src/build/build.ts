import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Env, EsmxError } from '@esmx/core';
import {
  type BuildResult,
  BuildSide,
  devBuildOf,
  distinct,
  findPackage,
  ManifestWriter,
} from '@esmx/core/builder';
import type { Job } from '../job.ts';
import { Linker } from '../linker.ts';
import { problemsOf } from '../problems.ts';
import { type Bundled, bundle } from './bundle.ts';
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

interface Started {
  built: Promise<Bundled & { side: BuildSide }>;
  /** Fulfilled once its modules are read, or it has failed. */
  read: Promise<void>;
}

function start(job: Job, env: Env, after?: Started): Started {
  let onRead = (): void => {};
  const read = new Promise<void>((resolve) => {
    onRead = resolve;
  });
  const buildSide = async (): Started['built'] => {
    await after?.read;
    const side = new BuildSide(job.esmx, job.plan, env);
    return { side, ...(await bundle(job, new Linker(side), 'all', onRead)) };
  };
  return { built: buildSide().finally(onRead), read };
}

/**
 * Plugins share one thread, so the sides gain nothing by reading their modules at once. The client
 * goes first, and is minified and compressed on other cores while the server's are read.
 */
function startSides(job: Job): [client: Started, server: Started] {
  const client = start(job, 'client');
  return [client, start(job, 'server', client)];
}

/** Writes the manifests of both sides, and gives what was read. */
async function finishSides(job: Job, started: Started[]): Promise<string[]> {
  const { plan } = job;
  const sides = await all(
    started.map(({ built }) => built),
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
  const [client, server] = startSides(job);
  const optionsFile = server.read.then(() => bundleOptionsFile(job));
  const inputs = await all([finishSides(job, [client, server]), optionsFile], job);
  // Afterwards, as plugins keep what they know of a file by its path, whatever the mode.
  const devPlan = options.devBuild !== false && devBuildOf(plan);
  if (devPlan) {
    const devJob = { ...job, plan: devPlan };
    inputs.push(await finishSides(devJob, startSides(devJob)));
  }
  // A new version of Vite or of a plugin may build otherwise.
  const tools = Object.keys({ vite: '', ...plan.manifest.ranges }).flatMap((name) => {
    const folder = findPackage(esmx.root, name)?.folder;
    return folder ? path.join(folder, 'package.json') : [];
  });
  return { inputs: [fileURLToPath(new URL('..', import.meta.url)), ...tools, ...inputs.flat()] };
}
