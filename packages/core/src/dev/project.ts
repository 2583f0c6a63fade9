import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { isLocal, openSource, type Project, sourceModule } from '../build/project.ts';
import { findEntry, optionsFileOf } from '../config/module-config.ts';
import { diagnose } from '../diagnostics.ts';
import type { Esmx } from '../esmx.ts';
import { isArtifact, manifestPath, readArtifact } from '../site/artifact.ts';
import { type BuiltModule, builtModule, followLinks, openBuilt } from '../site/links.ts';
import { stateOf } from '../state.ts';
import type { DevStores } from '../store/follow/dev-stores.ts';

/** The development build that a provider's artifact carries, as hot updates need one. */
function inDevelopment(module: BuiltModule): BuiltModule {
  const folder = path.join(module.artifact.folder, 'dev');
  return isArtifact(folder) ? { ...module, artifact: readArtifact(folder) } : module;
}

/** The files that decide how a module is compiled, besides those that its options import. */
export function settingsOf(root: string): string[] {
  const entries = ['entry.client.ts', 'entry.client.tsx', 'entry.server.ts', 'entry.server.tsx'];
  const absent = (name: string): boolean =>
    !findEntry(root, name.includes('client') ? 'client' : 'server');
  const files = [
    'package.json',
    'tsconfig.json',
    ...entries.filter(absent).map((name) => `src/${name}`),
  ];
  return files.map((file) => path.join(root, file));
}

/**
 * The modules of a dev session. All local ones are compiled; with a focus, only that one and those
 * that have no build and no release. `files` gets every file whose change calls for opening the project again.
 */
export async function openDevProject(
  hub: Esmx,
  files: Set<string>,
  stores: DevStores,
): Promise<Project> {
  const { focus } = stateOf(hub);
  const compile = (root: string): Promise<Project[number]> => {
    for (const file of settingsOf(root)) files.add(file);
    return openSource(hub, root, files);
  };

  const dist = hub.resolvePath('dist');
  const first =
    focus && isArtifact(dist) ? inDevelopment(builtModule(readArtifact(dist))) : sourceModule(hub);
  if ('artifact' in first) files.add(manifestPath(dist, 'server'));

  const project = await followLinks<Project[number]>(first, async (link) => {
    if (link.name === focus?.name) return compile(focus.root);
    if (isLocal(link) && !focus) return compile(path.dirname(link.folder));
    const stored = await stores.open(link);
    if (stored) return inDevelopment(stored);
    if (isLocal(link) && !isArtifact(link.folder)) return compile(path.dirname(link.folder));
    files.add(manifestPath(link.folder, 'server'));
    return inDevelopment(openBuilt(link));
  });
  if (focus && !project.some(({ name }) => name === focus.name)) {
    throw new EsmxError(diagnose.notInHub(focus.name, optionsFileOf(hub.root)));
  }
  await stores.remember();
  return project;
}
