import type { App, Esmx } from '@esmx/core';
import { createRspackVue3App } from '@esmx/rspack-vue';
import AutoImport from 'unplugin-auto-import/rspack';
import { ElementPlusResolver } from 'unplugin-vue-components/resolvers';
import Components from 'unplugin-vue-components/rspack';

export function builder(esmx: Esmx): Promise<App> {
  const options = { resolvers: [ElementPlusResolver()], dts: false };
  return createRspackVue3App(esmx, {
    config({ config, buildTarget }) {
      if (buildTarget !== 'node') config.plugins.push(AutoImport(options), Components(options));
    },
  });
}
