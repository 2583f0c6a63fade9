import { type Diagnostic, diagnose } from '../diagnostics.ts';
import {
  ENVS,
  type Env,
  type Manifest,
  type ManifestChunk,
  type ManifestSubpath,
  type ManifestSubpaths,
  type ModuleManifests,
} from '../manifest/format.ts';
import { majorOf, packageNameOf, partOf, partSpecifier, spellingsOf } from '../specifier.ts';

type Provider = Manifest & { subpaths: ManifestSubpaths };

/**
 * Replaces each provider by one whose exports include the subpaths that some module imports, and
 * no others. From here on they are exports like any other, and the rest cost no page anything.
 */
export function addUsedSubpaths(modules: Map<string, ModuleManifests>): void {
  for (const env of ENVS) {
    const providers: Provider[] = [];
    for (const [name, sides] of modules) {
      const { subpaths, exports } = sides[env];
      if (!subpaths && !Object.values(exports).some(({ implied }) => implied)) continue;
      const manifest = withoutImplied(sides[env]);
      if (subpaths) providers.push(manifest as Provider);
      modules.set(name, { ...sides, [env]: manifest });
    }
    if (providers.length > 0) addToSide(env, providers, modules);
  }
}

function addToSide(env: Env, providers: Provider[], modules: Map<string, ModuleManifests>): void {
  const all = [...modules.values()].map((sides) => sides[env]);
  const exportNameOf = (specifier: string, from: string | undefined): string => {
    const prefix = packageNameOf(from ?? specifier);
    return modules.has(prefix) ? (from ?? specifier).slice(prefix.length + 1) : specifier;
  };
  const wanted = new Set<string>();
  const want = ({ imports }: Manifest): void => {
    for (const specifier of Object.keys(imports)) {
      const { whole = specifier, name } = partOf(specifier) ?? {};
      const exported = exportNameOf(whole, imports[whole]?.from);
      wanted.add(name === undefined ? exported : partSpecifier(exported, name));
    }
  };
  all.forEach(want);
  // The set grows as it is walked, since a subpath may import others.
  for (const specifier of wanted) {
    for (const provider of providers) {
      if (!offers(provider, specifier, all)) continue;
      addSubpath(provider, specifier);
      want(provider);
    }
  }
}

/** Less what is there for hubs of 0.1.0 alone. */
function withoutImplied(provider: Manifest): Manifest {
  const listed = <Item extends { implied?: boolean }>(items: Record<string, Item>) =>
    Object.fromEntries(Object.entries(items).filter(([, { implied }]) => !implied));
  const chunks = { ...provider.chunks };
  for (const { implied, chunk } of Object.values(provider.exports)) {
    if (implied) delete chunks[chunk];
  }
  const [exports, imports] = [listed(provider.exports), listed(provider.imports)];
  return { ...provider, exports, imports, chunks };
}

/** A module that lists a subpath of another's package by hand is the one to supply it. */
function offers(provider: Provider, specifier: string, all: Manifest[]): boolean {
  const name = packageNameOf(specifier);
  const version = lookUp(provider.subpaths.packages, [name])?.version;
  if (version === undefined || Object.hasOwn(provider.exports, specifier)) return false;
  return !all.some(({ exports }) => {
    const listed = lookUp(exports, [specifier])?.package;
    return listed && majorOf(listed.version) === majorOf(version) && !Object.hasOwn(exports, name);
  });
}

function lookUp<Value>(table: Record<string, Value>, keys: string[]): Value | undefined {
  const key = keys.find((each) => Object.hasOwn(table, each));
  return key === undefined ? undefined : table[key];
}

/** The keys that a provider may have a subpath or a part under, best first. */
function keysOf(specifier: string, aliases: Record<string, string>): string[] {
  const part = partOf(specifier);
  const spellings = part
    ? keysOf(part.whole, aliases).map((whole) => partSpecifier(whole, part.name))
    : spellingsOf(specifier);
  return spellings.map((each) => lookUp(aliases, [each]) ?? each);
}

function addSubpath(provider: Provider, specifier: string): void {
  const { packages, paths, aliases } = provider.subpaths;
  for (const key of keysOf(specifier, aliases)) {
    const [listed, path] = [lookUp(provider.exports, [key]), lookUp(paths, [key])];
    if (path) {
      const { names, reexports } = path;
      const pkg = packages[packageNameOf(specifier)];
      provider.exports[specifier] = { chunk: key, names, reexports, package: pkg };
      addChunks(provider, key, path);
      return;
    }
    if (listed) {
      provider.exports[specifier] = listed;
      return;
    }
  }
}

function addChunks(provider: Provider, id: string, path: ManifestSubpath): void {
  const { chunks, imports } = provider.subpaths;
  const parts = path.chunks.flatMap((each) => chunks[each] ?? []);
  const merged = (kind: Exclude<keyof ManifestChunk, 'parent'>, first: string[] = []): string[] => [
    ...new Set([...first, ...parts.flatMap((part) => part[kind])]),
  ];
  const added: Record<string, ManifestChunk> = {
    [id]: {
      js: merged('js', [path.file]),
      css: merged('css'),
      assets: merged('assets'),
      imports: merged('imports', path.reexports),
    },
  };
  for (const lazy of path.lazyChunks ?? []) {
    if (chunks[lazy]) added[lazy] = chunks[lazy];
  }
  Object.assign(provider.chunks, added);
  const needs = Object.values(added).flatMap((chunk) => chunk.imports);
  const wholes = needs.flatMap((specifier) => partOf(specifier)?.whole ?? []);
  for (const specifier of [...needs, ...wholes, ...(path.lazyImports ?? [])]) {
    const item = lookUp(imports, [specifier]);
    if (item) provider.imports[specifier] ??= item;
  }
}

/** Why a provider could not build a subpath, if it tried to. */
export function leftOut(specifier: string, provider: Manifest): Diagnostic | undefined {
  const { leftOut = {}, aliases = {} } = provider.subpaths ?? {};
  const reason = lookUp(leftOut, keysOf(specifier, aliases));
  return reason
    ? diagnose.leftOutSubpath(specifier, provider.name, provider.env, reason)
    : undefined;
}

/** Why the provider of a package has no such subpath of it. */
export function explainSubpath(specifier: string, provider: Manifest): Diagnostic {
  const known = Object.keys({ ...provider.exports, ...provider.subpaths?.paths });
  const offered = known.filter(
    (each) => packageNameOf(each) === packageNameOf(specifier) && !partOf(each),
  );
  return leftOut(specifier, provider) ?? diagnose.missingSubpath(specifier, provider.name, offered);
}
