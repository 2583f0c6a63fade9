import path from 'node:path';
import { type App, type Esmx, EsmxError } from '@esmx/core';
import {
  checkOptions,
  createApp,
  findPackage,
  optionsFileOf,
  refreshPreamble,
} from '@esmx/core/builder';
import { OPTION_RULES, type ViteAppOptions } from './options.ts';

function checkVite({ name, root }: Esmx): void {
  const { version } = findPackage(import.meta.dirname, 'vite') ?? {};
  if (version && Number.parseInt(version, 10) >= 8) return;
  throw new EsmxError({
    code: 'NOT_INSTALLED',
    module: name,
    file: path.join(root, 'package.json'),
    cause: `This builder needs vite 8, but ${version ? `finds ${version}` : 'it is not installed'}.`,
    remedy: 'Add "vite": "^8.4" to the module\'s package.json and install.',
  });
}

/** Builds a module with Vite, by the module's own `vite.config`. */
export async function createViteApp(esmx: Esmx, options: ViteAppOptions = {}): Promise<App> {
  checkOptions(options, OPTION_RULES, optionsFileOf(esmx.root));
  checkVite(esmx);
  const refreshes = !esmx.isProd && findPackage(esmx.root, 'react');
  return {
    ...createApp(esmx),
    build: async (plan) => (await import('./build/build.ts')).build({ esmx, options, plan }),
    watch: async (plan, listener) =>
      (await import('./dev/watch.ts')).watch({ esmx, options, plan }, listener),
    preamble: refreshes ? refreshPreamble(import.meta.url) : undefined,
  };
}
