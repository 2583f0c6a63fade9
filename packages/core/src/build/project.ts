import path from 'node:path';
import { loadSourceOptions } from '../config/load-options.ts';
import { findEntry } from '../config/module-config.ts';
import type { Esmx } from '../esmx.ts';
import { isArtifact } from '../site/artifact.ts';
import { type BuiltModule, followLinks, type Link, type Linker, openBuilt } from '../site/links.ts';
import { stateOf } from '../state.ts';
import { Stores } from '../store/follow/stores.ts';

/** A module that is compiled here. */
export interface SourceModule extends Linker {
  readonly esmx: Esmx;
}

/** A hub and every module that it reaches, the hub first. */
export type Project = (SourceModule | BuiltModule)[];

export function sourceModule(esmx: Esmx): SourceModule {
  return { name: esmx.name, root: esmx.root, links: esmx.moduleConfig.links, esmx };
}

/** Whether a link leads into a source folder. An installed package is taken as it was built. */
export function isLocal({ folder }: Link): boolean {
  return (
    path.basename(folder) === 'dist' &&
    !folder.split(path.sep).includes('node_modules') &&
    findEntry(path.dirname(folder), 'node') !== undefined
  );
}

/** Opens a linked module's source for the hub's command. `files` gets what its options came from. */
export async function openSource(
  hub: Esmx,
  root: string,
  files?: Set<string>,
): Promise<SourceModule> {
  const esmx = stateOf(hub).open(await loadSourceOptions(root, files));
  stateOf(esmx).command = hub.command;
  return sourceModule(esmx);
}

export function openProject(hub: Esmx): Promise<Project> {
  const stores = new Stores(hub.moduleConfig, stateOf(hub).options.store);
  return followLinks<Project[number]>(sourceModule(hub), async (link) => {
    if (isLocal(link)) return openSource(hub, path.dirname(link.folder));
    // What is on this machine is enough to build against, and needs no store to be up.
    if (isArtifact(link.folder)) return openBuilt(link);
    return (await stores.open(link, (module) => module.refresh(), false)) ?? openBuilt(link);
  });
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
