import path from 'node:path';
import { findEntry } from '../module/module-config.ts';
import type { Stores } from '../release/follow/stores.ts';
import { isArtifact } from '../site/artifact.ts';
import { type BuiltModule, followLinks, type Link, type Linker, openBuilt } from '../site/links.ts';
import type { SourceModule } from './source-module.ts';
import type { Sources } from './sources.ts';

/** A hub and every module that it reaches, the hub first. */
export type Project = (SourceModule | BuiltModule)[];

export function isSource(module: Project[number]): module is SourceModule {
  return 'config' in module;
}

/** Whether a link leads into a source folder. An installed package is taken as it was built. */
export function isLocal({ folder }: Link): boolean {
  return (
    path.basename(folder) === 'dist' &&
    !folder.split(path.sep).includes('node_modules') &&
    findEntry(path.dirname(folder), 'node') !== undefined
  );
}

async function withSiteProviders(module: SourceModule): Promise<SourceModule> {
  const { surveyFor, withProviders } = await import('./published-site.ts');
  return withProviders(module, await surveyFor(module));
}

async function storesOf(hub: SourceModule): Promise<Stores> {
  const { Stores } = await import('../release/follow/stores.ts');
  return new Stores(hub, hub.settings.store);
}

/** The code for stores loads only for a project that has one. */
export async function openProject(own: SourceModule, sources: Sources): Promise<Project> {
  const hub = own.settings.store?.hub ? await withSiteProviders(own) : own;
  // Its settings are checked even if no link leads there.
  let stores = hub.settings.store && Promise.resolve(await storesOf(hub));
  return followLinks<Project[number]>(hub, async (link) => {
    if (isLocal(link)) return sources.open(path.dirname(link.folder));
    // What is on this machine is enough to build against, and needs no store to be up.
    if (isArtifact(link.folder)) return openBuilt(link);
    stores ??= storesOf(hub);
    const stored = await (await stores).open(link, (module) => module.refresh(), false);
    return stored ?? openBuilt(link);
  });
}

/** The modules that are compiled here, each after those that it links. */
export function sourcesInOrder(project: Project): SourceModule[] {
  const hub = project.slice(0, 1);
  return [...hub.flatMap((each) => linkedFrom(project, each)), ...hub].filter(isSource);
}

/** The modules that `start` links, directly or not, each after those that it links. */
export function linkedFrom(project: Project, start: Linker): Project {
  const ordered: Project = [];
  const seen = new Set([start.name]);
  const visit = ({ links }: Linker): void => {
    for (const name of Object.keys(links)) {
      const module = project.find((each) => each.name === name);
      if (!module || seen.has(name)) continue;
      seen.add(name);
      visit(module);
      ordered.push(module);
    }
  };
  visit(start);
  return ordered;
}
