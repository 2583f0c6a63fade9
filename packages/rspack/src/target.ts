import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Env, Esmx } from '@esmx/core';
import type { BuildPlan, BuildTarget, PlannedExport } from '@esmx/core/builder';
import type { RspackAppOptions, RspackConfig } from './options.ts';
import type { SharedPackage } from './subpaths/offer.ts';
import type { Subpaths } from './subpaths/subpaths.ts';

/** One compiler's job. */
export interface Target {
  esmx: Esmx;
  plan: BuildPlan;
  options: RspackAppOptions;
  buildTarget: BuildTarget;
  /** The side whose settings apply: `node` counts as the server. */
  env: Env;
  production: boolean;
  watching: boolean;
  hot: boolean;
  /** What the options list for this side. */
  exports: Record<string, PlannedExport>;
  /** Those of its packages that bring subpaths. */
  packages: SharedPackage[];
  subpaths: Subpaths;
}

/** One concern of the build, which it adds to the configuration. */
export type Feature = (config: RspackConfig, target: Target) => void;

/** The path of one of this package's own files, from its `dist`. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** How manifests name a file: from the module's folder, with forward slashes. */
export function sourceName(root: string, file: string): string {
  return path.relative(root, file.replace(/\?.*$/, '')).replaceAll(path.sep, '/');
}

/** Whether a name from `sourceName` is of the module's own code. */
export function isOwnSource(name: string): boolean {
  return !name.startsWith('../') && !path.isAbsolute(name) && !/(^|\/)node_modules\//.test(name);
}
