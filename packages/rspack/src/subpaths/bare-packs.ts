import { type Compilation, rspack } from '@rspack/core';
import { scriptOf } from '../manifest/modules.ts';

const HEAD = /^(export const __rspack_esm_ids? = .*\n)+export const __webpack_modules__ =/m;

/**
 * Makes packs that only facades import export their modules and nothing else. A page loads dozens, and
 * what Rspack's own loader needs in each comes to 1% of it. Gives the names of those that it changed.
 */
export function stripPacks(compilation: Compilation, names: Iterable<string>): Set<string> {
  const stripped = new Set<string>();
  for (const name of names) {
    const script = scriptOf(compilation, name) ?? '';
    const source = compilation.getAsset(script)?.source;
    const code = source?.source().toString() ?? '';
    const head = HEAD.exec(code);
    if (!source || !head) continue;
    const changed = new rspack.sources.ReplaceSource(source);
    const start = Buffer.byteLength(code.slice(0, head.index));
    changed.replace(start, start + head[0].length - 1, 'export default');
    compilation.updateAsset(script, changed);
    stripped.add(name);
  }
  return stripped;
}
