import { isDeepStrictEqual } from 'node:util';
import type { Esmx } from '@esmx/core';
import {
  type BuildPlan,
  BuildSide,
  type BuildTarget,
  type ManifestWriter,
} from '@esmx/core/builder';
import { rspack } from '@rspack/core';
import { aliases } from './features/aliases.ts';
import { assets } from './features/assets.ts';
import { bindings } from './features/bindings.ts';
import { entries } from './features/entries.ts';
import { exportStyles } from './features/export-styles.ts';
import { externals, nodeExternals } from './features/externals.ts';
import { hotContext } from './features/hot-context.ts';
import { loadErrors } from './features/load-errors.ts';
import { markedJson } from './features/marked-json.ts';
import { marks } from './features/marks.ts';
import { output } from './features/output.ts';
import { fragments, parts } from './features/parts.ts';
import { privateMaps } from './features/private-maps.ts';
import { publicUrls } from './features/public-urls.ts';
import { resolve } from './features/resolve.ts';
import { scripts } from './features/scripts.ts';
import { serverPackages } from './features/server-packages.ts';
import { styles } from './features/styles.ts';
import { subpaths } from './features/subpaths.ts';
import { variables } from './features/variables.ts';
import { workers } from './features/workers.ts';
import { describeSide } from './manifest/describe.ts';
import type { RspackAppOptions, RspackConfig } from './options.ts';
import { Subpaths } from './subpaths/subpaths.ts';
import type { Feature, Target } from './target.ts';
import { giveWay } from './users-rules.ts';

const COMMON = [output, entries, scripts, variables, hotContext, loadErrors, markedJson];
const SIDE = [styles, assets, aliases, externals, resolve, publicUrls, subpaths, bindings];

const FEATURES: Record<BuildTarget, Feature[]> = {
  client: [...COMMON, ...SIDE, exportStyles, workers, fragments, parts],
  server: [...COMMON, ...SIDE, serverPackages, marks],
  node: [...COMMON, nodeExternals, resolve],
};

/** One build of a module, of which each target is a part. */
export interface Job {
  esmx: Esmx;
  options: RspackAppOptions;
  plan: BuildPlan;
  watching: boolean;
  manifests: ManifestWriter;
}

export interface Configured {
  config: RspackConfig;
  side: BuildSide;
  /** Whether it would write nothing: it has no entry, and no plugin of a hook's that might add a file. */
  isEmpty: boolean;
}

export async function configure(job: Job, buildTarget: BuildTarget): Promise<Configured> {
  const { esmx, options, plan, watching, manifests } = job;
  const env = buildTarget === 'client' ? 'client' : 'server';
  const production = plan.mode === 'production';
  const hot = watching && !production && buildTarget === 'client';
  const target: Target = {
    esmx,
    plan,
    options,
    buildTarget,
    env,
    production,
    watching,
    hot,
    side: new BuildSide(esmx, plan, buildTarget),
    subpaths: new Subpaths(),
  };

  const config: RspackConfig = {
    name: buildTarget,
    mode: plan.mode,
    context: esmx.root,
    target: env === 'client' ? ['web', 'es2020'] : 'node20.19',
    output: {},
    optimization: {},
    module: { rules: [] },
    resolve: { alias: {} },
    plugins: hot ? [new rspack.HotModuleReplacementPlugin()] : [],
    performance: false,
    lazyCompilation: false,
  };
  for (const feature of FEATURES[buildTarget]) feature(config, target);
  const ownRules = [...config.module.rules];
  const ownPlugins = [...config.plugins];
  await options.config?.({ esmx, buildTarget, config, options, hot, plan });
  giveWay(ownRules, config);
  const isEmpty =
    isDeepStrictEqual(config.entry, {}) &&
    target.side.packages.length === 0 &&
    config.plugins.every((plugin) => ownPlugins.includes(plugin));
  if (buildTarget === 'client') privateMaps(config, target);
  if (buildTarget !== 'node') config.plugins.push(describeSide(target, manifests));
  return { config, side: target.side, isEmpty };
}
