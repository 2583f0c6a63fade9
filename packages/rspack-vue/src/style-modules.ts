import type { RspackConfig, rspack } from '@esmx/rspack';
import type { Toolchain } from './toolchains.ts';

/** The name that Vue's loaders give a `<style module>` block, ahead of the real request. */
const BLOCK = /^([^!?]*)\.(\w+)\?vue&type=style&index=(\d+)[^!]*&module\b[^!]*!=!/;

/**
 * Vue's loaders refuse `<style module>` under Rspack's own CSS support. Renamed to look like a
 * `.module.css` file, such a block passes them by, and the builder's CSS rules take it.
 */
export function styleModules(config: RspackConfig, { styleLoader }: Toolchain): void {
  config.module.rules.push({
    resourceQuery: /^\?style-block=/,
    enforce: 'post',
    loader: styleLoader,
  });
  config.plugins.push((compiler: InstanceType<typeof rspack.Compiler>) => {
    compiler.hooks.normalModuleFactory.tap('esmx-vue', (factory) => {
      factory.hooks.beforeResolve.tap('esmx-vue', (data) => {
        data.request = data.request.replace(BLOCK, '$1.module.$2?style-block=$3!=!');
      });
    });
  });
}
