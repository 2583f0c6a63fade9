import { fileURLToPath } from 'node:url';
import type { App, Esmx } from '@esmx/core';
import { accepts, checkOptions, optionsFileOf } from '@esmx/core/builder';
import {
  createRspackApp,
  type RspackAppOptions,
  type RspackConfigContext,
  rspack,
} from '@esmx/rspack';
import { useVueJsx } from './jsx.ts';
import { withoutOwnRules } from './own-rules.ts';
import { prepareForServer } from './server.ts';
import { typeFilesAsInputs } from './sfc-compiler.ts';
import { styleModules } from './style-modules.ts';
import { type Toolchain, vue2, vue3 } from './toolchains.ts';

export interface RspackVueAppOptions extends RspackAppOptions {
  /** Merged into the options of Vue's loader. */
  vueLoader?: Record<string, unknown>;
}

/** The builder for a Vue 3 module. */
export async function createRspackVue3App(
  esmx: Esmx,
  options: RspackVueAppOptions = {},
): Promise<App> {
  return createVueApp(esmx, options, vue3(esmx), ({ config, buildTarget }) => {
    config.plugins.push(typeFilesAsInputs);
    return { isServerBuild: buildTarget === 'server' };
  });
}

/** The builder for a Vue 2.7 module, which must have vue-loader 15 installed. */
export async function createRspackVue2App(
  esmx: Esmx,
  options: RspackVueAppOptions = {},
): Promise<App> {
  return createVueApp(esmx, options, vue2(esmx), ({ config }) => {
    // Without this, vue-loader 15 puts JavaScript in the CSS file.
    config.experiments = { ...config.experiments, css: true };
    // Its bundle renderer requires files by computed paths, and is never used here.
    config.ignoreWarnings = [{ module: /vue-server-renderer[\\/]/ }];
    // In dev it would run Prettier on every compiled template, for five times as long as compiling.
    return { prettify: false };
  });
}

function createVueApp(
  esmx: Esmx,
  options: RspackVueAppOptions,
  toolchain: Toolchain,
  prepare: (context: RspackConfigContext) => Record<string, unknown>,
): Promise<App> {
  const { vueLoader, ...common } = options;
  checkOptions({ vueLoader }, { vueLoader: accepts.object }, optionsFileOf(esmx.root));
  return createRspackApp(esmx, {
    ...common,
    definePlugin: { ...toolchain.vue.flags, ...common.definePlugin },
    async config(context) {
      const { config, buildTarget, hot } = context;
      if (buildTarget !== 'node') {
        const own = { experimentalInlineMatchResource: true, hotReload: hot, ...prepare(context) };
        const scope = fileURLToPath(new URL('module-scope-loader.js', import.meta.url));
        for (const [name, file] of Object.entries(toolchain.vue.files))
          config.resolve.alias[`${name}$`] = file;
        if (buildTarget === 'server') prepareForServer(config, toolchain.vue);
        config.resolve.extensions?.push('.vue');
        styleModules(config, toolchain);
        useVueJsx(context, toolchain.major);
        config.plugins.push(withoutOwnRules(toolchain.plugin(), config.module.rules));
        config.module.rules.unshift({
          test: /\.vue$/,
          use: [
            { loader: toolchain.loader, options: rspack.util.cleverMerge(own, vueLoader ?? {}) },
            ...(config.mode === 'development' ? [scope] : []),
          ],
        });
      }
      await options.config?.({ ...context, options });
    },
  });
}
