import path from 'node:path';
import { packageNameOf } from '@esmx/import';
import { findPackage } from './packages.ts';

/** Gives the specifier that a file imports in place of the one that it wrote, if there is one. */
export type AliasOf = (specifier: string, importer: string) => string | undefined;

/** A replacement's own package keeps the original, so that it can pass most of it on. */
export function aliasesOf(root: string, aliases: Readonly<Record<string, string>>): AliasOf {
  const all = new Map(
    Object.entries(aliases).map(([specifier, other]) => {
      const home = findPackage(root, packageNameOf(other))?.folder;
      return [specifier, { other, home }];
    }),
  );
  return (specifier, importer) => {
    const { other, home } = all.get(specifier) ?? {};
    return home && path.normalize(importer).startsWith(home + path.sep) ? undefined : other;
  };
}
