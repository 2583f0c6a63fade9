import { fileURLToPath } from 'node:url';
import type { VueBuild } from '@esmx/core/builder';
import { type RspackConfig, rspack } from '@esmx/rspack';

/** Makes the changes that Vue needs on a server. */
export function prepareForServer(config: RspackConfig, vue: VueBuild): void {
  const { serverBanner: banner, serverAdditions } = vue;
  if (banner) config.plugins.push(new rspack.BannerPlugin({ banner, raw: true, test: /\.mjs$/ }));
  for (const { file, code: addition } of serverAdditions) {
    config.module.rules.push({
      test: file,
      loader: fileURLToPath(new URL('injection-loader.js', import.meta.url)),
      options: { addition },
    });
  }
}
