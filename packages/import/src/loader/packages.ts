import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageNameOf } from '../specifier.ts';

function isInstalledFor(folder: string, name: string): boolean {
  if (existsSync(path.join(folder, 'node_modules', name))) return true;
  return folder !== path.dirname(folder) && isInstalledFor(path.dirname(folder), name);
}

/** The first of `homes` from which Node finds the package that `specifier` names, if it names one. */
export function packageHome(specifier: string, homes: readonly string[]): string | undefined {
  if (!/^[\w@][^:]*$/.test(specifier) || isBuiltin(specifier)) return undefined;
  return homes.find((home) => isInstalledFor(fileURLToPath(home), packageNameOf(specifier)));
}
