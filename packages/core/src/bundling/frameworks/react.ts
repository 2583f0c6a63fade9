import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/**
 * React Refresh for the whole page. It must hook into React before React loads, and there must be
 * one of it: with one for each module, edits do nothing. `from` is the URL of a file of the builder,
 * which depends on `react-refresh`.
 */
export function refreshPreamble(from: string): string {
  const folder = path.dirname(createRequire(from).resolve('react-refresh/runtime'));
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
