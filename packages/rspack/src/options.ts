import type { Env, Esmx } from '@esmx/core';
import { accepts, type BuildPlan, type BuildTarget, type OptionRule } from '@esmx/core/builder';
import type { RspackOptions, SwcLoaderOptions } from '@rspack/core';

type PerSide<T> = Partial<Record<Env, T>>;

export interface RspackAppOptions {
  /** Whether browser code is minified. Default: in production. */
  minimize?: boolean;
  /** Browserslist queries: the browsers', or each side's. Default: all that have import maps. */
  target?: string | string[] | PerSide<string | string[]>;
  /** Expression to the code that replaces it, on both sides or on each. */
  definePlugin?: Record<string, string | number | boolean | PerSide<string | number | boolean>>;
  /** Merged into the options of Rspack's SWC loader. */
  swcLoader?: SwcLoaderOptions;
  lessLoader?: Record<string, unknown>;
  sassLoader?: Record<string, unknown>;
  /**
   * Whether a provider of React or Vue also builds them for development, which
   * `esmx dev --hub` needs for hot updates. Default: true.
   */
  devBuild?: boolean;
  /** Changes the Rspack configuration in place, once for each build target. */
  config?(context: RspackConfigContext): void | Promise<void>;
}

export interface RspackConfigContext {
  esmx: Esmx;
  buildTarget: BuildTarget;
  config: RspackConfig;
  options: RspackAppOptions;
  /** Whether this compiler sends hot updates to a browser. */
  hot: boolean;
  /** What core asks of this build. */
  plan: BuildPlan;
}

/** Rspack's options, with the parts that a `config` hook adds to always present. */
export interface RspackConfig extends RspackOptions {
  output: NonNullable<RspackOptions['output']>;
  optimization: NonNullable<RspackOptions['optimization']>;
  plugins: NonNullable<RspackOptions['plugins']>;
  module: NonNullable<RspackOptions['module']> & {
    rules: NonNullable<NonNullable<RspackOptions['module']>['rules']>;
  };
  resolve: NonNullable<RspackOptions['resolve']> & { alias: Record<string, string | false> };
}

function isQuery(value: unknown): boolean {
  return [value].flat().every((query) => typeof query === 'string');
}

export function isPerSide(value: unknown): value is PerSide<unknown> {
  return (
    accepts.object.test(value) && Object.keys(value).every((key) => /^(client|server)$/.test(key))
  );
}

export const OPTION_RULES: Record<keyof RspackAppOptions, OptionRule> = {
  minimize: accepts.flag,
  target: {
    accepted: 'browserslist queries, or { client, server } of those',
    test: (value) => isQuery(value) || (isPerSide(value) && Object.values(value).every(isQuery)),
  },
  definePlugin: {
    ...accepts.object,
    each: {
      accepted: 'code as a string, such as JSON.stringify(value), or { client, server } of that',
      test: (value) => typeof value !== 'object' || isPerSide(value),
    },
  },
  swcLoader: accepts.object,
  lessLoader: accepts.object,
  sassLoader: accepts.object,
  devBuild: accepts.flag,
  config: accepts.function,
};
