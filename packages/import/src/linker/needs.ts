import type { Env, ManifestChunk } from '../manifest/format.ts';
import type { Composition } from './composition.ts';

export interface ChunkRef {
  module: string;
  chunk: string;
}

/**
 * The given chunks and all that must be loaded for them to run, across modules. Each comes after
 * what it needs, which is also the order in which their styles apply.
 */
export function chunksNeededBy(
  composition: Composition,
  env: Env,
  roots: Iterable<ChunkRef>,
): Map<ManifestChunk, ChunkRef> {
  const needed = new Map<ManifestChunk, ChunkRef>();
  const seen = new Set<ManifestChunk>();
  const visit = ({ module, chunk: id }: ChunkRef): void => {
    const chunk = composition.modules.get(module)?.[env].chunks[id];
    if (!chunk || seen.has(chunk)) return;
    seen.add(chunk);
    if (chunk.parent !== undefined) visit({ module, chunk: chunk.parent });
    for (const specifier of chunk.imports) {
      const target = composition.resolutions[env].get(module)?.get(specifier);
      if (target) visit(target);
    }
    needed.set(chunk, { module, chunk: id });
  };
  for (const root of roots) visit(root);
  return needed;
}
