// For those who write a builder. docs/architecture.md describes the contract.

export { decodeText } from './disk/json-file.ts';
export { aliasesOf } from './module/aliases.ts';
export { accepts, checkOptions, type OptionRule } from './module/check-options.ts';
export {
  publicFolder,
  publicMatcher,
} from './module/conventions/public-folder.ts';
export { optionsFileOf } from './module/module-config.ts';
export { findPackage, type InstalledPackage, readPackageJson } from './module/packages.ts';
export type { WatchListener } from './project/builder-contract.ts';
export type { BuildPlan, BuildResult, BuildTarget, PlannedExport } from './project/plan.ts';
export { codeFrame } from './report/code-frame.ts';
export { createApp } from './site-app.ts';

// What makes two builders' artifacts alike.

export { devBuildOf } from './bundling/dev-build.ts';
export { refreshPreamble } from './bundling/frameworks/react.ts';
export { type VueBuild, vueBuild } from './bundling/frameworks/vue.ts';
export {
  type BuiltSubpath,
  type BundledFile,
  type ChunkGroup,
  FROM_SERVER,
  type ImportUse,
  NO_OUTPUT,
  type OutputFile,
  type SideOutput,
} from './bundling/manifest/output.ts';
export { ManifestWriter } from './bundling/manifest/writer.ts';
export {
  chunkNameOf,
  ENTRY_CHUNK,
  exportName,
  isBare,
  isOwnSource,
  MAPS_FOLDER,
  MEDIA,
  sourceName,
} from './bundling/names.ts';
export { subpathNames } from './bundling/packages/commonjs-names.ts';
export { REQUIRED_VALUE } from './bundling/packages/entry.ts';
export type { Subpath } from './bundling/packages/locate.ts';
export { absentAddon, unbundlablePackages } from './bundling/packages/own-files.ts';
export type { ImportSource } from './bundling/packages/source.ts';
export { clauseOf, EFFECTS, fragmentAt } from './bundling/parts/fragments.ts';
export { codeSize, gather, type Piece } from './bundling/parts/gather.ts';
export { isPure } from './bundling/parts/purity.ts';
export {
  compilerProblem,
  distinct,
  encodingProblems,
  reasonToLeaveOut,
  sourceProblem,
} from './bundling/problems.ts';
export { type Variables, variablesOf } from './bundling/scripts/constants.ts';
export { parseScript } from './bundling/scripts/edits.ts';
export { Insertions } from './bundling/scripts/insertions.ts';
export { AFTER_STYLES, addLinks, linkedImportEnds } from './bundling/scripts/styles.ts';
export { ON_OWN_ORIGIN } from './bundling/scripts/workers.ts';
export { BuildSide } from './bundling/side.ts';
export { perFile } from './disk/per-file.ts';
