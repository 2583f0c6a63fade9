import { existsSync } from 'node:fs';
import path from 'node:path';
import type { BundledPackage } from '@esmx/import';
import { type PackageJson, readPackageJson } from '../../module/packages.ts';
import { isOwnSource, sourceName } from '../names.ts';
import type { BundledFile } from './output.ts';

function packageAround(folder: string, known: Map<string, PackageJson>): PackageJson {
  let pkg = known.get(folder);
  if (!pkg) {
    // One with no name only sets the module type of a package's subfolder.
    pkg = existsSync(path.join(folder, 'package.json')) ? readPackageJson(folder) : {};
    const above = path.dirname(folder);
    if (!(pkg.name && pkg.version) && above !== folder) pkg = packageAround(above, known);
    known.set(folder, pkg);
  }
  return pkg;
}

export function bundledPackages(
  files: Iterable<BundledFile>,
  root: string,
): Record<string, BundledPackage> {
  const known = new Map<string, PackageJson>();
  const bundled = new Map<string, BundledPackage>();
  for (const { file, size } of files) {
    if (isOwnSource(sourceName(root, file))) continue;
    const { name, version = '0.0.0' } = packageAround(path.dirname(file), known);
    if (name) bundled.set(name, { version, bytes: (bundled.get(name)?.bytes ?? 0) + size });
  }
  return Object.fromEntries([...bundled].sort(([a], [b]) => a.localeCompare(b)));
}
