import { type Env, packageNameOf } from '@esmx/import';
import { declaredDependencies, findPackage, readPackageJson } from '../../module/packages.ts';
import type { PlannedExport } from '../../project/plan.ts';
import { type Candidates, candidatesOf, hasMain, starIn } from './candidates.ts';
import { isAllApart, isApart, knownPackage, mayHaveParts } from './known.ts';

/** A package that brings its subpaths and its parts. */
export interface SharedPackage {
  /** What it is imported as, which an export may have changed. */
  name: string;
  /** What it is installed as. */
  installed: { name: string; version: string };
  folder: string;
  candidates: Candidates;
  mayHaveParts: boolean;
  /**
   * Its optional peers that the provider has not asked for. One may be installed or shared for
   * another's sake, and what the provider offers must not depend on that.
   */
  strayPeers: string[];
}

/** What one side of a module offers to others. */
export interface Offer {
  exports: Record<string, PlannedExport>;
  packages: SharedPackage[];
}

type PackageExport = Extract<PlannedExport, { package: unknown }>;

/** Adds to `packages` the subpaths that `pattern` takes, and says whether there is a main file. */
function addPackage(
  packages: Map<string, SharedPackage>,
  name: string,
  { package: installed, specifier }: PackageExport,
  root: string,
  env: Env,
): boolean {
  const folder = findPackage(root, installed.name)?.folder ?? '';
  const pkg = readPackageJson(folder);
  const pattern = specifier.slice(installed.name.length + 1) || '*';
  const declared = declaredDependencies(readPackageJson(root));
  const strayPeers = Object.keys(pkg.peerDependenciesMeta ?? {}).filter(
    (peer) => !(peer in declared),
  );
  const shared = packages.get(name) ?? {
    name,
    installed,
    folder,
    strayPeers,
    candidates: new Map(),
    mayHaveParts: env === 'client' && mayHaveParts(pkg),
  };
  const candidates = isAllApart(installed.name) ? [] : candidatesOf(folder, pkg);
  for (const [key, spellings] of candidates) {
    const isWanted = [key, ...spellings].some((each) => starIn(pattern, each) !== undefined);
    if (isWanted && !isApart(`${installed.name}/${key}`, env))
      shared.candidates.set(key, spellings);
  }
  if (shared.candidates.size > 0 || shared.mayHaveParts) packages.set(name, shared);
  // With neither a main file nor a subpath, the compiler is left to say what is wrong.
  return pattern === '*' && (hasMain(folder, pkg) || shared.candidates.size === 0);
}

/** `pkg:name` and `pkg:name/*` offer a package with all its subpaths, `pkg:name/a/*` only some. */
export function offerOf(planned: Record<string, PlannedExport>, root: string, env: Env): Offer {
  const exports: Offer['exports'] = {};
  const packages = new Map<string, SharedPackage>();
  for (const [exported, item] of Object.entries(planned)) {
    if (knownPackage(item).serverOnly && env === 'client') continue;
    if (!bringsSubpaths(exported, item)) {
      exports[exported] = item;
      continue;
    }
    const name = packageNameOf(exported);
    if (addPackage(packages, name, item, root, env)) {
      exports[name] = { ...item, specifier: item.package.name };
    }
  }
  return { exports, packages: [...packages.values()] };
}

function bringsSubpaths(exported: string, item: PlannedExport): item is PackageExport {
  // The running server supplies core.
  if (!('package' in item) || item.specifier === '@esmx/core') return false;
  const isWhole = item.specifier === item.package.name && exported === packageNameOf(exported);
  return isWhole || item.specifier.includes('*');
}
