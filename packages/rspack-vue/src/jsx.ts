import { fileURLToPath } from 'node:url';
import { readPackageJson } from '@esmx/core/builder';
import type { RspackConfigContext } from '@esmx/rspack';
import type { JsxOptions } from './jsx-loader.ts';

/** JSX is Vue's, unless the module's settings or its dependencies say that it is another library's. */
function isVueJsx({ esmx, options, plan }: RspackConfigContext): boolean {
  const { importSource, pragma } = options.swcLoader?.jsc?.transform?.react ?? {};
  const source = importSource ?? plan.conventions.jsxImportSource;
  if (pragma || source) return !pragma && source === 'vue';
  const { dependencies, devDependencies } = readPackageJson(esmx.root);
  return !('react' in { ...dependencies, ...devDependencies });
}

export function useVueJsx(context: RspackConfigContext, major: JsxOptions['major']): void {
  if (!isVueJsx(context)) return;
  const { esmx, config, hot } = context;
  const hotScope = hot && major === 3 ? esmx.name : undefined;
  config.module.rules.push({
    test: /\.[jt]sx$/,
    dependency: { not: 'url' },
    resourceQuery: { not: /[?&](raw|url|inline)\b/ },
    loader: fileURLToPath(new URL('jsx-loader.js', import.meta.url)),
    options: { root: esmx.root, major, hotScope } satisfies JsxOptions,
  });
}
