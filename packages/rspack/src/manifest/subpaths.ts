import {
  type Manifest,
  type ManifestChunk,
  type ManifestImport,
  type ManifestSubpath,
  type ManifestSubpaths,
  packageNameOf,
} from '@esmx/import';
import type { Compilation } from '@rspack/core';
import type { Layout } from '../subpaths/layout.ts';
import type { Subpath } from '../subpaths/locate.ts';
import { sourceName, type Target } from '../target.ts';
import type { Files } from './files.ts';
import type { Group } from './groups.ts';
import { scriptOf } from './modules.ts';

type Listed = Pick<Manifest, 'exports' | 'imports' | 'chunks'>;

/** The part of a compilation that only subpaths need. */
export interface Optional {
  /** Entries, packs and lazy chunks. */
  chunks: Record<string, ManifestChunk>;
  imports: Record<string, ManifestImport>;
  /** The names of an entry, and the specifiers that it passes on. */
  namesOf(chunk: string, file?: string): Pick<ManifestSubpath, 'names' | 'reexports'>;
}

/** `groups` are those that no listed export leads to. */
export function optionalChunks(
  compilation: Compilation,
  groups: Group[],
  files: Files,
  { subpaths }: Target,
): Optional['chunks'] {
  const used = new Set([...subpaths.chunks.values()].flat());
  const chunks: Optional['chunks'] = {};
  for (const { id, files: own, assets } of groups) {
    const isKept =
      used.has(id) || (id.startsWith('./') && own.every((file) => file in files.listed));
    if (isKept) chunks[id] = files.chunk(own, assets);
  }
  for (const name of used) {
    const pack = compilation.namedChunks.get(name);
    if (!pack || Object.hasOwn(chunks, name)) continue;
    const own = [...pack.files, scriptOf(compilation, 'runtime') ?? []].flat();
    chunks[name] = files.chunk(own, [...pack.auxiliaryFiles].sort());
  }
  return chunks;
}

function unlessEmpty(list: string[]): string[] | undefined {
  return list.length > 0 ? list : undefined;
}

function describePath(subpath: Subpath, optional: Optional, target: Target): ManifestSubpath {
  const { subpaths, esmx } = target;
  const layout = subpaths.layout as Layout;
  const { chunk = '' } = subpath;
  const nodes = [...(layout.needs.get(subpath) ?? [])];
  const hasLazy = Object.keys(optional.chunks).some((id) => id.startsWith('./'));
  const lazyChunks = (hasLazy ? nodes : [])
    .flatMap(({ file }) => (file ? `./${sourceName(esmx.root, file)}` : []))
    .filter((id) => Object.hasOwn(optional.chunks, id));
  const lazyImports = nodes.flatMap(({ external = '' }) =>
    optional.imports[external]?.lazy ? external : [],
  );
  const stars = unlessEmpty([...(layout.bindings.get(subpath)?.stars ?? [])]);
  const file = optional.chunks[chunk]?.js[0] ?? '';
  const facade = subpaths.facades.get(subpath);
  return {
    ...(facade ? { ...facade, reexports: stars } : { file, ...optional.namesOf(chunk, file) }),
    chunks: subpaths.chunks.get(subpath) ?? [],
    lazyChunks: unlessEmpty([...new Set(lazyChunks)]),
    lazyImports: unlessEmpty([...new Set(lazyImports)]),
  };
}

export function describeSubpaths(optional: Optional, target: Target): ManifestSubpaths {
  const { located, chunks, leftOut } = target.subpaths;
  const paths = [...chunks.keys()].map((each) => [
    each.specifier,
    describePath(each, optional, target),
  ]);
  return {
    packages: Object.fromEntries(target.packages.map(({ name, installed }) => [name, installed])),
    paths: Object.fromEntries(paths),
    aliases: Object.fromEntries(located.aliases),
    leftOut: Object.fromEntries([...leftOut].map(([{ specifier }, reason]) => [specifier, reason])),
    chunks: optional.chunks,
    imports: optional.imports,
  };
}

/**
 * A hub of 0.1.0 knows only exports, and links all their imports whether it uses them or not. So
 * it is shown the subpaths that are entries, less those that would ask it for another package.
 */
export function showToOlderHubs(listed: Listed, all: ManifestSubpaths, target: Target): void {
  const familiar = new Set(
    Object.keys({ ...listed.imports, ...listed.exports }).map(packageNameOf),
  );
  const entries = [...target.subpaths.chunks.keys()].filter(({ chunk }) => chunk);
  const importsOf = ({ specifier }: Subpath): string[] => {
    const { chunks = [], lazyChunks = [], lazyImports = [] } = all.paths[specifier] ?? {};
    return [...chunks, ...lazyChunks]
      .flatMap((id) => all.chunks[id]?.imports ?? [])
      .concat(lazyImports);
  };
  const isSafe = (subpath: Subpath, seen: Set<Subpath>): boolean =>
    seen.has(subpath) ||
    importsOf(subpath).every((specifier) => {
      const own = target.subpaths.find(specifier);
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
    for (const imported of importsOf(subpath)) {
      listed.imports[imported] ??= { ...(all.imports[imported] as ManifestImport), implied: true };
    }
  }
}
