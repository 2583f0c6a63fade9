import path from 'node:path';
import type { Esmx } from '../esmx.ts';
import { type ModuleConfig, optionsFileOf } from '../module/module-config.ts';
import { runHook } from '../report/diagnostics.ts';
import { Site } from '../site/site.ts';
import { FixedSource, type SourceSlot } from '../site/source.ts';
import { openBuilder } from './open-builder.ts';
import type { EsmxOptions } from './options.ts';
import type { SourceModule } from './source-module.ts';

/** What a module's own code finds around it. */
export interface Surroundings {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export interface LocalParts {
  config: ModuleConfig;
  options: EsmxOptions;
  isProd: boolean;
  /** Only passed on, to the module's hooks and its builder. */
  esmx: Esmx;
  /** Where that `Esmx` gets its site. */
  sites: SourceSlot;
}

/** A module whose options were evaluated in this process. */
export function localModule(
  { config, options, isProd, esmx, sites }: LocalParts,
  { cwd, env }: Surroundings = { cwd: process.cwd(), env: { ...process.env } },
): SourceModule {
  const { name, root, links } = config;
  const { basePathPlaceholder, types, store, checkPaths, mount, packs } = options;
  const mode = isProd ? 'production' : 'development';
  const hasFinish = Boolean(options.postBuild || packs?.enable);
  const workingFolder = options.devApp ? path.relative(root, cwd) : '';
  return {
    name,
    root,
    links,
    config,
    settings: {
      mode,
      basePathPlaceholder,
      types,
      store,
      checkPaths,
      mount,
      env,
      workingFolder,
      hasFinish,
    },
    proxy: options.proxy,
    openBuilder: (use) => openBuilder(root, options, esmx, use),
    async finish(artifacts) {
      sites.use(new FixedSource(new Site(artifacts, { main: name })));
      await runHook(optionsFileOf(root), 'postBuild', () => options.postBuild?.(esmx));
      if (packs?.enable) await (await import('./pack.ts')).pack(root, packs, esmx);
    },
  };
}
