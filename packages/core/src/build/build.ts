import { availableParallelism } from 'node:os';
import { EsmxError, formatDiagnostic } from '@esmx/import';
import { createLoader } from '@esmx/import/loader';
import { updateTypes } from '../declarations/update.ts';
import { inBatches } from '../disk/in-batches.ts';
import { isSource, type Project, sourcesInOrder } from '../project/project.ts';
import { sharingIn } from '../project/sharing.ts';
import type { SourceModule } from '../project/source-module.ts';
import type { Progress } from '../report/progress.ts';
import type { Artifact } from '../site/artifact.ts';
import { Site } from '../site/site.ts';
import { sizeTable } from '../site/sizes.ts';
import { ModuleBuild } from './module-build.ts';

export const WRITING_TYPES = 'writing types ("types: false" in a module\'s options skips its own)';

function buildsOf(project: Project, progress: Progress): ModuleBuild[] {
  const sharing = sharingIn(project);
  return sourcesInOrder(project).map(
    (module) => new ModuleBuild(module, sharing(module), progress),
  );
}

/** What the builds have made so far, with the artifacts that came prebuilt. */
function artifactsOf(project: Project, builds: ModuleBuild[]): Artifact[] {
  return project.map((module) =>
    'artifact' in module
      ? module.artifact
      : (builds.find((each) => each.module === module) as ModuleBuild).artifact(),
  );
}

/** Links what a build would make and lends it to `use`. No `dist` changes, and no hook runs. */
export async function rehearse<T>(
  project: Project,
  progress: Progress,
  use: (site: Site) => Promise<T>,
): Promise<T> {
  const builds = buildsOf(project, progress);
  try {
    await compileAll(builds, false);
    for (const each of builds) await each.compressed();
    return await progress.during('checking', () => use(new Site(artifactsOf(project, builds))));
  } finally {
    for (const each of builds) await each.undo();
  }
}

/** Builds a project's source modules. If any step fails, no `dist` changes. */
export async function build(project: Project, force: boolean, progress: Progress): Promise<void> {
  const builds = buildsOf(project, progress);
  try {
    await compileWithTypes(project, builds, force, progress);
    // Throws if the new artifacts do not fit together, before any takes its place.
    const site = await progress.during('linking', () => new Site(artifactsOf(project, builds)));
    if (builds.some((each) => each.isRebuilt) && mayRender(project, site)) startLoader(site);
    for (const each of builds) await each.compressed();
    for (const each of builds) each.moveIn();
    const artifacts = artifactsOf(project, builds);
    for (const { module, isRebuilt } of builds) {
      // The hub always gets its site, as a program may go on to render with it.
      const isDue = module === project[0] || (isRebuilt && module.settings.hasFinish);
      if (isDue) await finish(module, artifacts, progress);
    }
    console.log(`\n${sizeTable(artifacts)}\n\n[esmx] Done in ${secondsSince(progress.began)}`);
  } catch (error) {
    for (const each of builds) await each.undo();
    throw error;
  }
  await progress.during('removing the old builds', () => {
    for (const each of builds) each.keep();
  });
}

/** Whether the hub's `postBuild`, which runs in this process, may render pages. */
function mayRender([hub]: Project, site: Site): boolean {
  return hub !== undefined && isSource(hub) && hub.settings.hasFinish && site.hasEntry;
}

/** On Node 20 the first loader waits 50 ms for a thread. That costs nothing while others compress. */
function startLoader(site: Site): void {
  createLoader(site.composition, { folderOf: (name) => site.folderOf(name, 'server') });
}

function finish(module: SourceModule, artifacts: Artifact[], progress: Progress): Promise<void> {
  if (module.settings.hasFinish) progress.expectBlocking();
  const what = `running postBuild or packs of ${module.name}`;
  return progress.during(what, () => module.finish(artifacts));
}

function secondsSince(start: number): string {
  return `${((Date.now() - start) / 1000).toFixed(1)} s`;
}

/** Declarations are written by other processes, while the bundler works. */
async function compileWithTypes(
  project: Project,
  builds: ModuleBuild[],
  force: boolean,
  progress: Progress,
): Promise<void> {
  const types = progress.during(WRITING_TYPES, () => updateTypes(project, { force }));
  await compileAll(builds, force).finally(() => types);
  for (const each of builds) await each.includeTypes();
  for (const problem of (await types).problems) {
    const isNews = builds.some((each) => each.isRebuilt && each.module.name === problem.module);
    if (isNews || problem.code === 'TYPES_FAILED') console.warn(`\n${formatDiagnostic(problem)}`);
  }
}

/** Takes the builds in order, several at a time, and reports every module that fails. */
async function compileAll(builds: ModuleBuild[], force: boolean): Promise<void> {
  const failures: unknown[] = [];
  let finished = 0;
  const compile = async (each: ModuleBuild): Promise<void> => {
    const began = Date.now();
    let outcome = 'is unchanged';
    try {
      if (force || !each.isFresh()) {
        await each.compile();
        outcome = `built in ${secondsSince(began)}`;
      }
    } catch (error) {
      failures.push(error);
      outcome = 'failed';
    }
    console.log(`[esmx] ${++finished}/${builds.length} ${each.module.name} ${outcome}`);
  };
  await inBatches(builds, compile, Math.min(availableParallelism() + 1, 8));
  const known = failures.filter((error) => error instanceof EsmxError);
  if (known.length < failures.length) throw failures.find((error) => !(error instanceof EsmxError));
  if (known.length > 0) throw new EsmxError(known.flatMap(({ diagnostics }) => diagnostics));
}
