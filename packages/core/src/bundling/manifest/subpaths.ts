import {
  type Manifest,
  type ManifestChunk,
  type ManifestImport,
  type ManifestSubpath,
  type ManifestSubpaths,
  packageNameOf,
  partOf,
} from '@esmx/import';
import { sourceName } from '../names.ts';
import type { Subpath } from '../packages/locate.ts';
import type { BuildSide } from '../side.ts';
import type { Files } from './files.ts';
import { linkImports } from './imports.ts';
import type { BuiltSubpath, ChunkGroup, SideOutput } from './output.ts';

type Listed = Pick<Manifest, 'exports' | 'imports' | 'chunks'>;

/** The part of a build that only subpaths need. */
type Optional = Pick<ManifestSubpaths, 'chunks' | 'imports'>;

function unlessEmpty(list: string[]): string[] | undefined {
  return list.length > 0 ? list : undefined;
}

function lazyPartOf(
  { needs }: BuiltSubpath,
  { chunks, imports }: Optional,
  root: string,
): Pick<ManifestSubpath, 'lazyChunks' | 'lazyImports'> {
  const nodes = [...needs];
  const hasLazy = Object.keys(chunks).some((id) => id.startsWith('./'));
  const lazyChunks = (hasLazy ? nodes : [])
    .flatMap(({ file }) => (file ? `./${sourceName(root, file)}` : []))
    .filter((id) => Object.hasOwn(chunks, id));
  const lazyImports = nodes.flatMap(({ external = '' }) =>
    imports[external]?.lazy ? external : [],
  );
  return {
    lazyChunks: unlessEmpty([...new Set(lazyChunks)]),
    lazyImports: unlessEmpty([...new Set(lazyImports)]),
  };
}

/** `groups` are those that no listed export leads to. */
export function describeSubpaths(
  groups: ChunkGroup[],
  files: Files,
  output: SideOutput,
  side: BuildSide,
): ManifestSubpaths {
  const used = new Set([...output.subpaths.values()].flatMap(({ chunks }) => chunks));
  const chunks: Optional['chunks'] = {};
  for (const { id, files: own, assets } of groups) {
    const isKept =
      used.has(id) || (id.startsWith('./') && own.every((file) => file in files.listed));
    if (isKept) chunks[id] = files.chunk(own, assets);
  }
  const imports = linkImports(chunks, files, output.imports, side);
  const paths = [...output.subpaths].map(([{ specifier }, built]): [string, ManifestSubpath] => {
    const file = chunks[built.chunks[0] ?? '']?.js[0] ?? '';
    const script = built.facade ?? { file, ...files.script(file).exports };
    const lazy = lazyPartOf(built, { chunks, imports }, side.module.root);
    return [specifier, { ...script, chunks: built.chunks, ...lazy }];
  });
  return {
    packages: Object.fromEntries(side.packages.map(({ name, installed }) => [name, installed])),
    paths: Object.fromEntries(paths),
    aliases: Object.fromEntries(side.subpathAliases),
    leftOut: Object.fromEntries(
      [...output.leftOut].map(([{ specifier }, reason]) => [specifier, reason]),
    ),
    chunks,
    imports,
  };
}

/**
 * A hub of 0.1.0 knows only exports, and links all their imports whether it uses them or not. So
 * it is shown the subpaths that are entries, less those that would ask it for another package.
 */
export function showToOlderHubs(listed: Listed, all: ManifestSubpaths, side: BuildSide): void {
  const familiar = new Set(
    Object.keys({ ...listed.imports, ...listed.exports }).map(packageNameOf),
  );
  const entries = [...side.subpaths.values()].filter(
    ({ chunk, specifier }) => chunk && Object.hasOwn(all.paths, specifier),
  );
  const importsOf = ({ specifier }: Subpath): string[] => {
    const { chunks = [], lazyChunks = [], lazyImports = [] } = all.paths[specifier] ?? {};
    return [...chunks, ...lazyChunks]
      .flatMap((id) => all.chunks[id]?.imports ?? [])
      .concat(lazyImports);
  };
  const isSafe = (subpath: Subpath, seen: Set<Subpath>): boolean =>
    seen.has(subpath) ||
    importsOf(subpath).every((specifier) => {
      const own = side.findSubpath(specifier);
      if (typeof own !== 'object') return familiar.has(packageNameOf(specifier));
      return entries.includes(own) && isSafe(own, seen.add(subpath));
    });

  for (const subpath of entries) {
    const { specifier, chunk = '', owner } = subpath;
    if (!Object.hasOwn(listed.imports, specifier) && !isSafe(subpath, new Set())) continue;
    const { names = [], reexports } = all.paths[specifier] ?? {};
    const aliases = Object.keys(all.aliases).filter((alias) => all.aliases[alias] === specifier);
    for (const name of [specifier, ...aliases]) {
      listed.exports[name] = { chunk, names, reexports, package: owner.installed, implied: true };
    }
    listed.chunks[chunk] = all.chunks[chunk] as ManifestChunk;
    for (const imported of importsOf(subpath).flatMap((each) => [
      each,
      partOf(each)?.whole ?? each,
    ])) {
      listed.imports[imported] ??= { ...(all.imports[imported] as ManifestImport), implied: true };
    }
  }
}
