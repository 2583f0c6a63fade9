import type { ModuleConfig } from '../module/module-config.ts';
import type { Artifact } from '../site/artifact.ts';
import type { Linker } from '../site/links.ts';
import type { App } from './builder-contract.ts';
import type { EsmxOptions } from './options.ts';

/** What core itself reads of a module's options. It is plain data. */
export interface ModuleSettings
  extends Pick<EsmxOptions, 'basePathPlaceholder' | 'types' | 'store' | 'checkPaths' | 'mount'> {
  readonly mode: 'production' | 'development';
  /** Its own environment, once its options have loaded. `process.env` may be another module's. */
  readonly env: Readonly<NodeJS.ProcessEnv>;
  /** Where its own code runs, from its folder: `''`, unless a program gave the options inline. */
  readonly workingFolder: string;
  /** Whether `finish` has a hook to run or a pack to write. */
  readonly hasFinish: boolean;
}

/**
 * Of `build` and `watch`, only the one that it was opened for is sure to be there. One that works
 * in another process has no `middleware` or `render` here.
 */
export type Builder = Partial<App> & Required<Pick<App, 'build' | 'watch'>>;

/** A module that is compiled here. Its own code runs only behind its functions. */
export interface SourceModule extends Linker {
  readonly config: ModuleConfig;
  readonly settings: ModuleSettings;
  /** A `rewrite` that runs in another process gives a promise. */
  readonly proxy: EsmxOptions['proxy'];
  /** Its builder, checked for the function that the command is about to call. */
  openBuilder(use: 'build' | 'watch'): Promise<Builder>;
  /** The steps of a build that need the whole composition: `postBuild` and `packs`. */
  finish(artifacts: readonly Artifact[]): Promise<void>;
}
