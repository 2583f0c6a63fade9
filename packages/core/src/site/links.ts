import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { optionsFileOf } from '../module/module-config.ts';
import { findPackage } from '../module/packages.ts';
import { diagnose } from '../report/diagnostics.ts';
import { type Artifact, isArtifact, manifestPath, readArtifact } from './artifact.ts';

/** A module as far as following links goes. Its links are relative to `root`. */
export interface Linker {
  readonly name: string;
  readonly root: string;
  readonly links: Readonly<Record<string, string>>;
}

/** One link, followed to the folder where the module's build is or will be. */
export interface Link {
  name: string;
  folder: string;
  from: Linker;
  /** Module names from the hub to this one. */
  chain: string[];
}

function locate(from: Linker, name: string, hub: Linker): string {
  const location = from.links[name] as string;
  const written = path.resolve(from.root, location);
  const above = path.dirname(written);
  const [, pkg, rest = ''] =
    /^(?:\.\/)?node_modules\/((?:@[^/]+\/)?[^/]+)(.*)$/.exec(location.replaceAll('\\', '/')) ?? [];
  // The package manager may have hoisted it.
  const hoisted = pkg && findPackage(from.root, pkg);
  if (hoisted) return path.join(hoisted.folder, rest);
  if (existsSync(above) && (existsSync(written) || existsSync(optionsFileOf(above)))) {
    return path.join(realpathSync(above), path.basename(written));
  }
  // A prebuilt module's links describe the machine that built it. Here, it may be installed.
  const installed = from !== hub && (findPackage(from.root, name) ?? findPackage(hub.root, name));
  return installed ? path.join(installed.folder, 'dist') : written;
}

/**
 * Follows links from the hub, breadth first, and opens each module once. So where two modules
 * link one name to different places, the link nearest to the hub holds.
 */
export async function followLinks<T extends Linker>(
  hub: T,
  open: (link: Link) => T | Promise<T>,
): Promise<T[]> {
  const found = new Map([[hub.name, { module: hub, chain: [hub.name] }]]);
  for (const { module: from, chain: above } of found.values()) {
    for (const name of Object.keys(from.links)) {
      if (found.has(name)) continue;
      const link = { name, folder: locate(from, name, hub), from, chain: [...above, name] };
      const module = await open(link);
      if (module.name !== name) {
        const problem = diagnose.wrongModule(optionsFileOf(from.root), name, module.name);
        throw new EsmxError({ ...problem, module: from.name, chain: link.chain });
      }
      found.set(name, { module, chain: link.chain });
    }
  }
  return [...found.values()].map(({ module }) => module);
}

export interface BuiltModule extends Linker {
  readonly artifact: Artifact;
}

export function builtModule(artifact: Artifact): BuiltModule {
  const { name, links } = artifact.server;
  return { name, links, root: path.dirname(artifact.folder), artifact };
}

export function openBuilt({ name, folder, from, chain }: Link): BuiltModule {
  if (isArtifact(folder)) return builtModule(readArtifact(folder));
  const missing = manifestPath(folder, 'server');
  const problem = diagnose.badLink(optionsFileOf(from.root), name, missing);
  throw new EsmxError({ ...problem, module: from.name, chain });
}

/** The artifacts of a built hub and of all that it links, the hub's first. */
export async function readArtifacts(
  hub: Linker,
  open: (link: Link) => BuiltModule | Promise<BuiltModule> = openBuilt,
): Promise<Artifact[]> {
  const built = readArtifact(path.join(hub.root, 'dist'));
  // The options are evaluated at start-up, so links may differ from those at build time.
  const artifact = { ...built, server: { ...built.server, links: hub.links } };
  const modules = await followLinks(builtModule(artifact), open);
  return modules.map((module) => module.artifact);
}
