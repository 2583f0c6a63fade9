import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isSource, type Project } from '../project/project.ts';

export type Module = Project[number];

/** Where a module's code is, as Vite spells paths. */
export function folderOf(module: Module): string {
  const folder = isSource(module) ? module.root : realpathSync(module.artifact.folder);
  return folder.replaceAll(path.sep, '/');
}

/** Finds the module that a file belongs to. An installed one lies inside another's folder. */
export function ownersIn(project: Project): (file: string) => Module | undefined {
  const innermostFirst = project
    .map((module) => ({ module, folder: `${folderOf(module)}/` }))
    .sort((a, b) => b.folder.length - a.folder.length);
  return (file) => innermostFirst.find(({ folder }) => file.startsWith(folder))?.module;
}
