import type { Manifest, ManifestChunk, ManifestExport } from '@esmx/import';
import { RELEASES_ATTRIBUTE } from '../../site/releases-tag.ts';
import { ENTRY_CHUNK } from '../names.ts';
import type { BuildSide } from '../side.ts';
import { narrow } from './additions.ts';
import { bundledPackages } from './bundled.ts';
import { Files } from './files.ts';
import { linkImports } from './imports.ts';
import { type Layout, layoutOf } from './marks.ts';
import type { ChunkGroup, OutputFile, SideOutput } from './output.ts';
import { addStandIns } from './parts.ts';
import { describeSubpaths, showToOlderHubs } from './subpaths.ts';

/** What one compilation says of its side. The manifests are written from those of both. */
export interface Description {
  manifest: Omit<Manifest, 'hash'>;
  layout: Layout;
  /** The files that it lists and the builder has not written. */
  added: OutputFile[];
}

/** The groups of some entries and all that those can load, with no parent from among the rest. */
function groupsFrom(
  entries: string[],
  all: ReadonlyMap<string, ChunkGroup>,
): Map<string, ChunkGroup> {
  const reached = new Set(entries);
  for (let known = 0; known < reached.size; ) {
    known = reached.size;
    for (const { id, parents } of all.values()) {
      if ([...parents].some((parent) => reached.has(parent))) reached.add(id);
    }
  }
  const groups = [...all.values()].filter(({ id }) => reached.has(id));
  return new Map(
    groups.map((group) => {
      const parents = new Set([...group.parents].filter((id) => reached.has(id)));
      return [group.id, { ...group, parents }];
    }),
  );
}

export function describe(side: BuildSide, output: SideOutput): Description {
  const { module, plan, env, exportChunks } = side;
  const files = new Files(output.files, env);
  const groups = groupsFrom([ENTRY_CHUNK, ...exportChunks.values()], output.groups);
  const chunks: Record<string, ManifestChunk> = {};
  for (const { id, files: own, assets, parents } of groups.values()) {
    chunks[id] = files.chunk(own, assets, parents.size === 1 ? [...parents][0] : undefined);
  }
  const imports = linkImports(chunks, files, output.imports, side);
  const exports: Record<string, ManifestExport> = {};
  for (const [name, chunk] of exportChunks) {
    const item = side.exports[name];
    const pkg = item && 'package' in item ? item.package : undefined;
    exports[name] = { chunk, ...files.script(chunks[chunk]?.js[0]).exports, package: pkg };
  }

  let subpaths: Manifest['subpaths'];
  if (side.packages.length > 0) {
    const others = [...output.groups.values()].filter(({ id }) => !groups.has(id));
    subpaths = describeSubpaths(others, files, output, side);
    showToOlderHubs({ exports, imports, chunks }, subpaths, side);
  }

  const added = addStandIns({ name: plan.manifest.name, exports, imports, chunks });
  files.add(added);

  const sources = new Set([...groups.values()].flatMap((group) => group.sources));
  const manifest = {
    ...plan.manifest,
    env,
    basePlaceholder: env === 'server' ? plan.manifest.basePlaceholder : undefined,
    readsReleases: (env === 'client' && files.hasScriptWith(RELEASES_ATTRIBUTE)) || undefined,
    entry: plan.entries[env] && ENTRY_CHUNK,
    exports,
    imports,
    subpaths,
    bundled: bundledPackages(sources, module.root),
    chunks,
    files: files.listed,
  };
  return { manifest: narrow(manifest, output, side), layout: layoutOf(groups, module.root), added };
}
