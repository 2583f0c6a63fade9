// For those who write a builder. docs/architecture.md describes the contract.
export type { WatchListener } from './app.ts';
export { findPostcssConfig } from './build/conventions/postcss.ts';
export type { BuildPlan, BuildResult, BuildTarget, PlannedExport } from './build/plan.ts';
export { codeFrame } from './code-frame.ts';
export { accepts, checkOptions, type OptionRule } from './config/check.ts';
export { optionsFileOf } from './config/module-config.ts';
export { findPackage, type InstalledPackage, readPackageJson } from './config/packages.ts';
export { createApp } from './create-app.ts';
export { decodeText } from './json-file.ts';
