import type { App, Esmx } from '@esmx/core';
import { checkOptions, createApp, optionsFileOf } from '@esmx/core/builder';
import { build } from './build.ts';
import { OPTION_RULES, type RspackAppOptions } from './options.ts';
import { watch } from './watch.ts';

/** The builder that those for frameworks extend. */
export async function createRspackApp(esmx: Esmx, options: RspackAppOptions = {}): Promise<App> {
  checkOptions(options, OPTION_RULES, optionsFileOf(esmx.root));
  return {
    ...createApp(esmx),
    build: (plan) => build(esmx, options, plan),
    watch: (plan, listener) => watch(esmx, options, plan, listener),
  };
}

/** The builder for a module with no UI framework, and for providers. It adds no settings. */
export function createRspackHtmlApp(esmx: Esmx, options?: RspackAppOptions): Promise<App> {
  return createRspackApp(esmx, options);
}
