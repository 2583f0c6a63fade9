import path from 'node:path';
import { findEntry } from '../module/module-config.ts';
import { Stores } from '../release/follow/stores.ts';
import { isArtifact } from '../site/artifact.ts';
import { type BuiltModule, followLinks, type Link, type Linker, openBuilt } from '../site/links.ts';
import { surveyFor, withProviders } from './published-site.ts';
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

export async function openProject(own: SourceModule, sources: Sources): Promise<Project> {
  const hub = own.settings.store?.hub ? withProviders(own, await surveyFor(own)) : own;
  const stores = new Stores(hub, hub.settings.store);
  return followLinks<Project[number]>(hub, async (link) => {
    if (isLocal(link)) return sources.open(path.dirname(link.folder));
    // What is on this machine is enough to build against, and needs no store to be up.
    if (isArtifact(link.folder)) return openBuilt(link);
    return (await stores.open(link, (module) => module.refresh(), false)) ?? openBuilt(link);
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
