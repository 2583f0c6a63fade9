import { partOf, partSpecifier } from '@esmx/import';
import { type Located, MOST_SUBPATHS, type Subpath } from '../packages/locate.ts';
import type { SharedPackage } from '../packages/offer.ts';
import type { Origins } from './origins.ts';

type Part = Subpath & Required<Pick<Subpath, 'picks'>>;

/** The parts of all of a package's indexes: one for each file that declares some of their names. */
async function partsOf(
  owner: SharedPackage,
  all: Located,
  origins: Origins,
): Promise<Pick<Located, 'subpaths' | 'aliases'>> {
  const found = { subpaths: new Map<string, Subpath>(), aliases: new Map<string, string>() };
  const byFile = new Map<string, Part>();
  const wholes = [...all.listed, ...all.subpaths.values()].filter((each) => each.owner === owner);
  for (const whole of wholes) {
    for (const [name, { file, name: there }] of await origins.partsOf(whole.file)) {
      const specifier = partSpecifier(whole.specifier, name);
      const part = byFile.get(file) ?? { specifier, file, owner, picks: new Map() };
      // Two indexes may mean different things by one name. The second then gives it with its whole.
      if (part.picks.has(name) && part.picks.get(name) !== there) continue;
      part.picks.set(name, there);
      byFile.set(file, part);
      if (part.specifier === specifier) found.subpaths.set(specifier, part);
      else found.aliases.set(specifier, part.specifier);
    }
  }
  return found;
}

/** Adds one package's parts to the subpaths, and gives the specifiers of their wholes. */
async function addPartsOf(
  owner: SharedPackage,
  all: Located,
  origins: Origins,
): Promise<Set<string>> {
  const { subpaths, aliases } = await partsOf(owner, all, origins);
  if (subpaths.size > MOST_SUBPATHS) return new Set();
  for (const [specifier, part] of subpaths) all.subpaths.set(specifier, part);
  for (const [alias, specifier] of aliases) all.aliases.set(alias, specifier);
  return new Set(
    [...subpaths.keys(), ...aliases.keys()].flatMap((each) => partOf(each)?.whole ?? []),
  );
}

/** Adds the parts of a provider's packages to its subpaths, as which they are built and linked. Gives their wholes. */
export async function addParts(
  packages: SharedPackage[],
  all: Located,
  origins: Origins,
  chunkFor: (name: string) => string,
): Promise<Set<string>> {
  const divided = new Set<string>();
  for (const owner of packages.filter(({ mayHaveParts }) => mayHaveParts)) {
    const wholes = await addPartsOf(owner, all, origins);
    for (const whole of wholes) {
      divided.add(whole);
      // Some packages have their main index at a subpath. As an entry, it can be had whole in few files.
      const subpath = all.subpaths.get(whole);
      if (subpath && !wholes.has(owner.name)) subpath.chunk ??= chunkFor(whole);
    }
  }
  return divided;
}
