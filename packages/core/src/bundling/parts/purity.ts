import { existsSync } from 'node:fs';
import path from 'node:path';
import { perFile } from '../../disk/per-file.ts';
import { type PackageJson, readPackageJson } from '../../module/packages.ts';

const WILDCARDS: Record<string, string> = {
  '**/': '(.*/)?',
  '**': '.*',
  '*': '[^/]*',
  '?': '[^/]',
  '{': '(',
  ',': '|',
  '}': ')',
};

/** As bundlers read a pattern of `sideEffects`: one with no slash holds in every folder. */
function matcherOf(pattern: string): RegExp {
  const glob = pattern.includes('/') ? pattern.replace(/^\.\//, '') : `**/${pattern}`;
  const source = glob.replace(/\*\*\/?|[^\w/]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`);
  return new RegExp(`^${source}$`);
}

/** Whether a package says of any of its files that they have no side effects. */
export function declaresPurity({ sideEffects }: PackageJson): boolean {
  return sideEffects === false || Array.isArray(sideEffects);
}

/** Gives nothing for a package.json that only sets the module type of a subfolder. */
const effectsAt = perFile((file): RegExp[] | undefined => {
  const pkg = readPackageJson(path.dirname(file));
  if (pkg.name === undefined && pkg.sideEffects === undefined) return undefined;
  return declaresPurity(pkg) ? ((pkg.sideEffects || []) as string[]).map(matcherOf) : [/./];
});

/** Whether a file's package says that nothing is lost if it does not run. */
export function isPure(file: string): boolean {
  for (let folder = path.dirname(file); folder !== path.dirname(folder); ) {
    const json = path.join(folder, 'package.json');
    const effects = existsSync(json) ? effectsAt(json) : undefined;
    const name = effects && path.relative(folder, file).replaceAll(path.sep, '/');
    if (name) return !effects.some((pattern) => pattern.test(name));
    folder = path.dirname(folder);
  }
  return false;
}
