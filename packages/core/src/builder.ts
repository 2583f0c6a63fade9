// For those who write a builder. docs/architecture.md describes the contract.

export { decodeText } from './disk/json-file.ts';
export { type AliasOf, aliasesOf } from './module/aliases.ts';
export { accepts, checkOptions, type OptionRule } from './module/check-options.ts';
export type { Conventions } from './module/conventions/index.ts';
export {
  type PublicMatch,
  publicFolder,
  publicMatcher,
} from './module/conventions/public-folder.ts';
export { optionsFileOf } from './module/module-config.ts';
export { findPackage, type InstalledPackage, readPackageJson } from './module/packages.ts';
export type { WatchListener } from './project/builder-contract.ts';
export type { BuildPlan, BuildResult, BuildTarget, PlannedExport } from './project/plan.ts';
export { codeFrame } from './report/code-frame.ts';
export { createApp } from './site-app.ts';
