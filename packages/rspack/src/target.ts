import { fileURLToPath } from 'node:url';
import type { Env, Esmx } from '@esmx/core';
import type { BuildPlan, BuildSide, BuildTarget } from '@esmx/core/builder';
import type { RspackAppOptions, RspackConfig } from './options.ts';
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
  side: BuildSide;
  subpaths: Subpaths;
}

/** One concern of the build, which it adds to the configuration. */
export type Feature = (config: RspackConfig, target: Target) => void;

/** The path of one of this package's own files, from its `dist`. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}
