import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { conventionFiles } from '../module/conventions/index.ts';
import { optionsFileOf } from '../module/module-config.ts';
import type { EsmxOptions } from '../project/options.ts';
import { isLocal, isSource, linkedFrom, type Project } from '../project/project.ts';
import type { SourceModule } from '../project/source-module.ts';
import type { Sources } from '../project/sources.ts';
import { diagnose } from '../report/diagnostics.ts';
import { isArtifact, manifestPath, readArtifact } from '../site/artifact.ts';
import {
  type BuiltModule,
  builtModule,
  followLinks,
  type Link,
  type Linker,
  openBuilt,
} from '../site/links.ts';
import { openInPublishedHub } from './published-hub.ts';
import { settingsOf } from './settings-files.ts';
import type { DevStores } from './stores.ts';

/** The development build that a provider's artifact carries, as hot updates need one. */
function inDevelopment(module: BuiltModule): BuiltModule {
  const folder = path.join(module.artifact.folder, 'dev');
  return isArtifact(folder) ? { ...module, artifact: readArtifact(folder) } : module;
}

export interface DevSubject {
  /** The module that the command runs in. With `store.hub` it is a remote, and that hub shows it. */
  hub: SourceModule;
  options: EsmxOptions;
  /** Makes what opens the other modules, for one opening of the project. */
  sources(): Sources;
  /** The one module to compile, inside a hub that is otherwise prebuilt. */
  focus?: Pick<Linker, 'name' | 'root'>;
}

/**
 * The modules of a dev session. All local ones are compiled; with a focus, only that one and those
 * that have no build and no release. `files` gets every file whose change calls for opening the project again.
 */
export async function openDevProject(
  { hub, options, focus }: DevSubject,
  sources: Sources,
  files: Set<string>,
  stores: DevStores,
): Promise<Project> {
  const compile = (root: string): Promise<Project[number]> => {
    for (const file of settingsOf(root)) files.add(file);
    for (const file of conventionFiles(root, 'development')) files.add(file);
    return sources.open(root, files);
  };

  const dist = path.join(hub.root, 'dist');
  const first =
    focus && isArtifact(dist)
      ? inDevelopment(builtModule(readArtifact(dist)))
      : sources.adopt(hub, options);
  if ('artifact' in first) files.add(manifestPath(dist, 'server'));
  // These need new compilers, but not a new server as the hub's other settings do.
  else for (const file of conventionFiles(hub.root, 'development')) files.add(file);

  const open = async (link: Link): Promise<Project[number]> => {
    if (link.name === focus?.name) return compile(focus.root);
    // A published hub's modules come from its store, even where their source lies beside the remote.
    const isPublished = hub.settings.store?.hub && 'artifact' in link.from;
    if (isLocal(link) && !focus && !isPublished) return compile(path.dirname(link.folder));
    const stored = await stores.open(link);
    if (stored) return inDevelopment(stored);
    if (isLocal(link) && !isArtifact(link.folder)) return compile(path.dirname(link.folder));
    files.add(manifestPath(link.folder, 'server'));
    return inDevelopment(openBuilt(link));
  };
  const project =
    isSource(first) && hub.settings.store?.hub
      ? await openInPublishedHub(first, open)
      : await followLinks<Project[number]>(first, open);
  if (focus && !project.some(({ name }) => name === focus.name)) {
    throw new EsmxError(diagnose.notInHub(focus.name, optionsFileOf(hub.root)));
  }
  await stores.remember();
  return project;
}

/** The modules whose packages are shared. A remote that is built alone sees those that it links. */
export function sharingModules({ hub }: DevSubject, project: Project): Project {
  const remote = project.slice(1).find(({ name }) => name === hub.name);
  return remote ? [remote, ...linkedFrom(project, remote)] : project;
}

/** Those whose `proxy` applies, the one being worked on first. A hub's does even if it is prebuilt. */
export function proxyingModules({ hub, focus }: DevSubject, project: Project): SourceModule[] {
  const linked = project.slice(1).filter(isSource);
  return [...new Set([...linked.filter(({ name }) => name === focus?.name), hub, ...linked])];
}
