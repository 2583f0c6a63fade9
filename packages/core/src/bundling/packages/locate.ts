import { existsSync } from 'node:fs';
import path from 'node:path';
import { readPackageJson } from '../../module/packages.ts';
import { entriesOf } from './candidates.ts';
import type { Offer, SharedPackage } from './offer.ts';
import { isStylesOnly } from './styles-only.ts';

/** A file that one side of a provider compiles for others to import. */
export interface Subpath {
  specifier: string;
  file: string;
  owner: SharedPackage;
  /** Its entry. Those of a package with very many have none, and the builder lays them out in packs. */
  chunk?: string;
  /** Set for a part: the names that it exports, each to its name in the file. `null` is the namespace. */
  picks?: Map<string, string | null>;
}

export interface Located {
  /** By specifier. */
  subpaths: Map<string, Subpath>;
  /** Specifiers that lead to the same file as a subpath or an export, to which. */
  aliases: Map<string, string>;
  /** The files of the same packages that the options list. */
  listed: Subpath[];
}

/** Up to this many, each subpath is an entry, which costs a page least. More would cost the build. */
const MOST_ENTRIES = 32;

/** Each subpath is a file on both sides, and a release store takes 20,000 files. */
export const MOST_SUBPATHS = 4000;

/** Gives the file of the first request that has one, by `import` or else by `require`. */
export type ResolveFirst = (requests: string[]) => string | undefined;

/** Leads from a file of the package's CommonJS build to the same module in its ES build. */
function twinFinder(folder: string): (file: string) => string {
  const { esm, cjs } = entriesOf(readPackageJson(folder));
  if (!esm || !cjs || esm === cjs) return (file) => file;
  const [from, to] = [cjs, esm].map((entry) => {
    const { dir, ext } = path.parse(path.join(folder, entry));
    return { folder: dir + path.sep, ending: ext || '.js' };
  }) as [Build, Build];
  return (file) => {
    const isEsm = to.folder.length > from.folder.length && file.startsWith(to.folder);
    if (isEsm || !file.startsWith(from.folder) || !file.endsWith(from.ending)) return file;
    const twin = to.folder + file.slice(from.folder.length, -from.ending.length) + to.ending;
    return existsSync(twin) ? twin : file;
  };
}

interface Build {
  folder: string;
  ending: string;
}

/** The files that are exports already, to their names. */
function listedFiles(
  owner: SharedPackage,
  { exports }: Offer,
  resolve: ResolveFirst,
): Map<string, string> {
  const listed = new Map<string, string>();
  for (const [name, item] of Object.entries(exports)) {
    const isOwn = 'package' in item && item.package.name === owner.installed.name;
    const file = isOwn && resolve([item.specifier]);
    if (file && !listed.has(file)) listed.set(file, name);
  }
  return listed;
}

function locatePackage(
  owner: SharedPackage,
  offer: Offer,
  resolve: ResolveFirst,
  all: Located,
): Subpath[] {
  const taken = listedFiles(owner, offer, resolve);
  for (const [file, specifier] of taken) all.listed.push({ specifier, file, owner });
  const twinOf = twinFinder(owner.folder);
  // Where conditions chose the CommonJS build for the main file, its subpaths must stay with it.
  const isCommonJs = [...taken].some(
    ([file, name]) => name === owner.name && twinOf(file) !== file,
  );
  const subpaths: Subpath[] = [];
  for (const [key, spellings] of owner.candidates) {
    const specifier = `${owner.name}/${key}`;
    if (Object.hasOwn(offer.exports, specifier)) continue;
    const found = resolve(spellings.map((each) => `${owner.installed.name}/${each}`));
    if (!found) continue;
    const file = isCommonJs ? found : twinOf(found);
    const same = taken.get(file);
    if (same) all.aliases.set(specifier, same);
    else if (isStylesOnly(file)) continue;
    else subpaths.push({ specifier, file, owner });
    taken.set(file, same ?? specifier);
  }
  return subpaths;
}

/** Finds the file of each subpath for this side. `chunkFor` names an entry. */
export function locate(
  offer: Offer,
  resolve: ResolveFirst,
  chunkFor: (name: string) => string,
): Located {
  const all: Located = { subpaths: new Map(), aliases: new Map(), listed: [] };
  for (const owner of offer.packages) {
    const subpaths = locatePackage(owner, offer, resolve, all);
    if (subpaths.length > MOST_SUBPATHS) continue;
    for (const subpath of subpaths) {
      const chunk = subpaths.length > MOST_ENTRIES ? undefined : chunkFor(subpath.specifier);
      all.subpaths.set(subpath.specifier, { ...subpath, chunk });
    }
  }
  return all;
}
