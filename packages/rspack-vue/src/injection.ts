import { fileURLToPath } from 'node:url';
import type { RspackConfig } from '@esmx/rspack';

/**
 * On the server, outside a component, lets injection fall back to the app whose request is running.
 * Libraries that keep "the current app" in a global ask injection first, so they never reach that
 * global, which after an `await` is another visitor's. The router's adapter says which app it is.
 */
export function injectFromRunningApp(config: RspackConfig, major: 2 | 3): void {
  config.module.rules.push({
    test: major === 3 ? /[\\/]runtime-core\.esm-bundler\.js$/ : /[\\/]vue\.runtime\.esm\.js$/,
    loader: fileURLToPath(new URL('injection-loader.js', import.meta.url)),
    options: { major },
  });
}
