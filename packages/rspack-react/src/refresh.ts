import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type RspackConfigContext, rspack } from '@esmx/rspack';
import { ReactRefreshRspackPlugin } from '@rspack/plugin-react-refresh';

/**
 * React Refresh for the whole page. It must hook into React before React loads, and there must be
 * one of it: with one for each module, edits do nothing.
 */
export function refreshPreamble(): string {
  const folder = path.dirname(createRequire(import.meta.url).resolve('react-refresh/runtime'));
  const runtime = readFileSync(
    path.join(folder, 'cjs/react-refresh-runtime.development.js'),
    'utf8',
  );
  return `globalThis.__esmxRefresh ??= ((exports, process) => {
${runtime}
exports.injectIntoGlobalHook(globalThis);
return exports;
})({}, { env: { NODE_ENV: 'development' } });`;
}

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
