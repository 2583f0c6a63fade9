import path from 'node:path';
import { type Diagnostic, EsmxError, type Manifest } from '@esmx/import';
import { publicFolder } from '../module/conventions/public-folder.ts';

/** For files whose own name means something else in an artifact. */
const ASIDE = 'public-files/';

/**
 * By name, where in `client/` each file of a module's `public/` goes. That is its own name, so that
 * any static host serves it, unless it would pass for the manifest or for a compressed copy.
 */
export function placePublicFiles(
  root: string,
  names: readonly string[],
  { name: module, files: built }: Manifest,
): Record<string, string> {
  const all = new Set([...names, ...Object.keys(built)]);
  const problems = names.flatMap((name): Diagnostic[] => {
    const isTaken = Object.hasOwn(built, name);
    if (!isTaken && !/[\\:]/.test(name)) return [];
    const cause = isTaken
      ? `The build writes a file named "${name}" too.`
      : 'Its name has a colon or a backslash, which Windows cannot store.';
    const file = path.join(publicFolder(root), name);
    return [{ code: 'BAD_PUBLIC_FILE', module, file, cause, remedy: 'Rename it.' }];
  });
  if (problems.length > 0) throw new EsmxError(problems);
  const isReserved = (name: string): boolean =>
    /^manifest\.json$/i.test(name) || (/\.(br|gz)$/.test(name) && all.has(name.slice(0, -3)));
  return Object.fromEntries(names.map((name) => [name, isReserved(name) ? ASIDE + name : name]));
}
