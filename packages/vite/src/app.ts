import type { App, Esmx } from '@esmx/core';
import {
  checkOptions,
  createApp,
  findPackage,
  optionsFileOf,
  refreshPreamble,
} from '@esmx/core/builder';
import { OPTION_RULES, type ViteAppOptions } from './options.ts';

/** Builds a module with Vite, by the module's own `vite.config`. */
export async function createViteApp(esmx: Esmx, options: ViteAppOptions = {}): Promise<App> {
  checkOptions(options, OPTION_RULES, optionsFileOf(esmx.root));
  const refreshes = !esmx.isProd && findPackage(esmx.root, 'react');
  return {
    ...createApp(esmx),
    build: async (plan) => (await import('./build/build.ts')).build({ esmx, options, plan }),
    watch: async (plan, listener) =>
      (await import('./dev/watch.ts')).watch({ esmx, options, plan }, listener),
    preamble: refreshes ? refreshPreamble(import.meta.url) : undefined,
  };
}
