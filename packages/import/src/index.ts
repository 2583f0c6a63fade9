export { type Diagnostic, EsmxError, formatDiagnostic, suggest } from './diagnostics.ts';
export type { Composition, Resolutions, Target } from './linker/composition.ts';
export { createImportMap, type ImportMap } from './linker/import-map.ts';
export { type LinkResult, link } from './linker/link.ts';
export { MOUNTS, type Mount, mountsOf } from './linker/mounts.ts';
export { type ChunkRef, chunksNeededBy } from './linker/needs.ts';
export {
  type BundledPackage,
  ENVS,
  type Env,
  MANIFEST_FORMAT,
  type Manifest,
  type ManifestChunk,
  type ManifestExport,
  type ManifestFile,
  type ManifestImport,
  type ManifestMount,
  type ManifestSubpath,
  type ManifestSubpaths,
  type ModuleManifests,
} from './manifest/format.ts';
export { parseManifest } from './manifest/parse.ts';
export {
  encodePath,
  isModuleName,
  isMountPath,
  packageNameOf,
  partOf,
  partSpecifier,
  spellingsOf,
} from './specifier.ts';
