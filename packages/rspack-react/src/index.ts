import type { App, Esmx } from '@esmx/core';
import { refreshPreamble } from '@esmx/core/builder';
import { createRspackApp, type RspackAppOptions } from '@esmx/rspack';
import { useRefresh } from './refresh.ts';

export type RspackReactAppOptions = RspackAppOptions;

/** The builder for a React module, with Fast Refresh in dev. */
export async function createRspackReactApp(
  esmx: Esmx,
  options: RspackReactAppOptions = {},
): Promise<App> {
  const app = await createRspackApp(esmx, {
    ...options,
    async config(context) {
      if (context.hot) useRefresh(context);
      await options.config?.({ ...context, options });
    },
  });
  return { ...app, preamble: esmx.isProd ? undefined : refreshPreamble(import.meta.url) };
}
