import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readJsonFile } from '../disk/json-file.ts';
import { perFile } from '../disk/per-file.ts';

export interface PackageJson {
  name?: string;
  version?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  [field: string]: unknown;
}

export interface InstalledPackage {
  /** Its real folder, symbolic links followed. */
  folder: string;
  version: string;
}

export function readPackageJson(folder: string): PackageJson {
  return readJsonFile<PackageJson | null>(path.join(folder, 'package.json')) ?? {};
}

/** A build asks for the same few packages hundreds of times. */
const packageOf = perFile((file): InstalledPackage => {
  const folder = path.dirname(file);
  return { folder: realpathSync(folder), version: readPackageJson(folder).version ?? '0.0.0' };
});

/** Finds a package as Node would from `from`, whatever its `exports` hide. */
export function findPackage(from: string, name: string): InstalledPackage | undefined {
  for (let above = from; ; above = path.dirname(above)) {
    const file = path.join(above, 'node_modules', name, 'package.json');
    if (existsSync(file)) return { ...packageOf(file) };
    if (above === path.dirname(above)) return undefined;
  }
}

/** Imports a package as the module in `folder` has it installed. */
export function importFrom<T>(folder: string, name: string): Promise<T> {
  return import(pathToFileURL(createRequire(path.join(folder, 'package.json')).resolve(name)).href);
}

/** Every dependency that a package declares. A peer range wins, being what it says it accepts. */
export function declaredDependencies(pkg: PackageJson): Record<string, string> {
  return {
    ...pkg.devDependencies,
    ...pkg.optionalDependencies,
    ...pkg.dependencies,
    ...pkg.peerDependencies,
  };
}
