import type { Env, Manifest, ModuleManifests } from '../manifest/format.ts';
import type { Mount } from './mounts.ts';

/** The export that a specifier stands for. */
export interface Target {
  module: string;
  export: string;
  chunk: string;
  file: string;
}

/** For each consumer, the target of each specifier that it imports. */
export type Resolutions = ReadonlyMap<string, ReadonlyMap<string, Target>>;

/** A set of modules that is known to fit together. It never changes. */
export interface Composition {
  readonly hub: string;
  /** Each module after those it links, so the hub is last. */
  readonly modules: ReadonlyMap<string, ModuleManifests>;
  readonly resolutions: Readonly<Record<Env, Resolutions>>;
  /** The prefixes that they claim, by path. */
  readonly mounts?: readonly Mount[];
}

export function targetOf(manifest: Manifest, name: string): Target | undefined {
  const chunk = Object.hasOwn(manifest.exports, name) ? manifest.exports[name]?.chunk : undefined;
  const file = chunk === undefined ? undefined : manifest.chunks[chunk]?.js[0];
  if (chunk === undefined || file === undefined) return undefined;
  return { module: manifest.name, export: name, chunk, file };
}
