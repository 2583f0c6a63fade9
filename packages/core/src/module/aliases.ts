import path from 'node:path';
import { packageNameOf } from '@esmx/import';
import { findPackage } from './packages.ts';

/** Gives the specifier that a file imports in place of the one that it wrote, if there is one. */
export type AliasOf = (specifier: string, importer: string) => string | undefined;

/** The packages on either side of an alias keep the originals, so that one can be built on another. */
export function aliasesOf(root: string, aliases: Readonly<Record<string, string>>): AliasOf {
  const homes = Object.entries(aliases)
    .flat()
    .flatMap((specifier) => findPackage(root, packageNameOf(specifier))?.folder ?? []);
  return (specifier, importer) => {
    if (!Object.hasOwn(aliases, specifier)) return undefined;
    const file = path.normalize(importer);
    return homes.some((home) => file.startsWith(home + path.sep)) ? undefined : aliases[specifier];
  };
}
