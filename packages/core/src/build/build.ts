import { availableParallelism } from 'node:os';
import { EsmxError, formatDiagnostic } from '@esmx/import';
import { optionsFileOf } from '../config/module-config.ts';
import { runHook } from '../diagnostics.ts';
import type { Esmx } from '../esmx.ts';
import type { Artifact } from '../site/artifact.ts';
import { Site } from '../site/site.ts';
import { stateOf } from '../state.ts';
import { updateTypes } from '../types/update.ts';
import { ModuleBuild } from './module-build.ts';
import { linkedFrom, openProject, type Project, sourceModule } from './project.ts';
import { sharingIn } from './sharing.ts';
import { sizeTable } from './sizes.ts';

interface Work {
  project: Project;
  builds: ModuleBuild[];
  readArtifacts(): Artifact[];
}

async function workOf(hub: Esmx): Promise<Work> {
  const project = await openProject(hub);
  const sharing = sharingIn(project);
  const builds = [...linkedFrom(project, sourceModule(hub)), sourceModule(hub)]
    .filter((module) => 'esmx' in module)
    .map((module) => new ModuleBuild(module, sharing(module)));
  const readArtifacts = (): Artifact[] =>
    project.map((module) =>
      'artifact' in module
        ? module.artifact
        : (builds.find((each) => each.module.name === module.name) as ModuleBuild).artifact(),
    );
  return { project, builds, readArtifacts };
}

/** Links what a build would make and lends it to `use`. No `dist` changes, and no hook runs. */
export async function rehearse<T>(hub: Esmx, use: (site: Site) => Promise<T>): Promise<T> {
  const { builds, readArtifacts } = await workOf(hub);
  try {
    await compileAll(builds, false);
    return await use(new Site(readArtifacts()));
  } finally {
    for (const each of builds) each.undo();
  }
}

/** Builds a module and the local modules that it links. If any step fails, no `dist` changes. */
export async function build(hub: Esmx, force: boolean): Promise<void> {
  const began = performance.now();
  const { project, builds, readArtifacts } = await workOf(hub);
  try {
    await compileWithTypes(project, builds, force);
    // Throws if the new artifacts do not fit together, before any takes its place.
    new Site(readArtifacts());
    for (const each of builds) each.moveIn();
    const artifacts = readArtifacts();
    for (const { module, isRebuilt } of builds) {
      if (isRebuilt || module.esmx === hub)
        await finish(module.esmx, artifacts, module.esmx === hub);
    }
    console.log(`\n${sizeTable(artifacts)}\n\n[esmx] Done in ${secondsSince(began)}`);
  } catch (error) {
    for (const each of builds) each.undo();
    throw error;
  }
  for (const each of builds) each.keep();
}

function secondsSince(start: number): string {
  return `${((performance.now() - start) / 1000).toFixed(1)} s`;
}

/** Declarations are written by other processes, while the bundler works. */
async function compileWithTypes(
  project: Project,
  builds: ModuleBuild[],
  force: boolean,
): Promise<void> {
  const types = updateTypes(project, { force });
  await compileAll(builds, force).finally(() => types);
  for (const each of builds) await each.includeTypes();
  for (const problem of (await types).problems) {
    const isNews = builds.some((each) => each.isRebuilt && each.module.name === problem.module);
    if (isNews || problem.code === 'TYPES_FAILED') console.warn(`\n${formatDiagnostic(problem)}`);
  }
}

/** Takes the builds in order, several at a time, and reports every module that fails. */
async function compileAll(builds: ModuleBuild[], force: boolean): Promise<void> {
  const queue = builds.values();
  const failures: unknown[] = [];
  let finished = 0;
  const work = async (): Promise<void> => {
    for (const each of queue) {
      const began = performance.now();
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
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism() + 1, 8) }, work));
  const known = failures.filter((error) => error instanceof EsmxError);
  if (known.length < failures.length) throw failures.find((error) => !(error instanceof EsmxError));
  if (known.length > 0) throw new EsmxError(known.flatMap(({ diagnostics }) => diagnostics));
}

/** The steps that need the whole composition. */
async function finish(esmx: Esmx, artifacts: Artifact[], isHub: boolean): Promise<void> {
  const state = stateOf(esmx);
  const { options } = state;
  if (!isHub && !options.postBuild && !options.packs?.enable) return;
  state.sites = { current: new Site(artifacts, { main: esmx.name }) };
  await runHook(optionsFileOf(esmx.root), 'postBuild', () => options.postBuild?.(esmx));
  if (options.packs?.enable) await (await import('./pack.ts')).pack(esmx);
}
