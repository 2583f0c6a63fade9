import type { ModuleConfig } from '../module/module-config.ts';
import type { Artifact } from '../site/artifact.ts';
import type { Linker } from '../site/links.ts';
import type { App } from './builder-contract.ts';
import type { EsmxOptions } from './options.ts';

/** What core itself reads of a module's options. It is plain data. */
export interface ModuleSettings
  extends Pick<EsmxOptions, 'basePathPlaceholder' | 'types' | 'store'> {
  readonly mode: 'production' | 'development';
  /** Its own environment, once its options have loaded. `process.env` may be another module's. */
  readonly env: Readonly<NodeJS.ProcessEnv>;
  /** Where its own code runs, from its folder: `''`, unless a program gave the options inline. */
  readonly workingFolder: string;
  /** Whether `finish` has a hook to run or a pack to write. */
  readonly hasFinish: boolean;
}

export type Builder<Use extends 'build' | 'watch'> = App & Required<Pick<App, Use>>;

/** A module that is compiled here. Its own code runs only behind these two functions. */
export interface SourceModule extends Linker {
  readonly config: ModuleConfig;
  readonly settings: ModuleSettings;
  /** Its builder, checked for the function that the command is about to call. */
  openBuilder<Use extends 'build' | 'watch'>(use: Use): Promise<Builder<Use>>;
  /** The steps of a build that need the whole composition: `postBuild` and `packs`. */
  finish(artifacts: readonly Artifact[]): Promise<void>;
}

/** Opens the module in a folder. `files` gets what its options came from. */
export type OpenSource = (root: string, files?: Set<string>) => Promise<SourceModule>;
