import { accepts, type OptionRule } from '@esmx/core/builder';
import type { ConfigEnv, UserConfig } from 'vite';

export interface ViteAppOptions {
  /** The Vite config to read, from the module's folder, or `false` for none. Default: `vite.config.*`. */
  configFile?: string | false;
  /** Gives settings that are merged over that file's, for Esmx alone. Called whenever the file is read. */
  config?(env: ConfigEnv): UserConfig | Promise<UserConfig>;
  /**
   * Whether a provider of React or Vue also builds them for development, which
   * `esmx dev --hub` needs for hot updates. Default: true.
   */
  devBuild?: boolean;
}

export const OPTION_RULES: Record<keyof ViteAppOptions, OptionRule> = {
  configFile: {
    accepted: 'a path, or false',
    test: (value) => value === false || accepts.text.test(value),
  },
  config: { ...accepts.function, accepted: 'a function that returns Vite settings' },
  devBuild: accepts.flag,
};
