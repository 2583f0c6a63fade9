import { fileURLToPath } from 'node:url';
import { type RspackConfigContext, rspack } from '@esmx/rspack';
import { ReactRefreshRspackPlugin } from '@rspack/plugin-react-refresh';

export function useRefresh({ config, esmx }: RspackConfigContext): void {
  // So that `react-refresh/runtime` is ours.
  config.resolve.alias['react-refresh'] = fileURLToPath(new URL('browser', import.meta.url));
  config.plugins.push(
    new ReactRefreshRspackPlugin({
      injectEntry: false,
      forceEnable: true,
      include: [esmx.root, /\.(tsx?|jsx)$/],
      resourceQuery: { not: /[?&](raw|url|inline)\b/ },
    }),
  );
  for (const rule of config.module.rules) enableTransform(rule);
}

function enableTransform(rule: RspackConfigContext['config']['module']['rules'][number]): void {
  if (!rule || rule === '...') return;
  for (const inner of rule.oneOf ?? []) enableTransform(inner);
  if (rule.loader !== 'builtin:swc-loader') return;
  const refresh = { jsc: { transform: { react: { refresh: true } } } };
  rule.options = rspack.util.cleverMerge(rule.options as object, refresh);
}
