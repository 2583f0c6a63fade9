import path from 'node:path';
import type { RuleSetCondition, RuleSetRule } from '@rspack/core';
import type { RewriteOptions } from './loaders/rewrite.ts';
import { ownFile } from './target.ts';

/** As `isOwnSource`, but no function: Rspack would have to call into JavaScript for every file. */
export function ownSources(root: string): RuleSetCondition {
  const folder = path.join(root, path.sep);
  const escaped = folder.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return { and: [folder], not: new RegExp(String.raw`^${escaped}(.*[\\/])?node_modules[\\/]`) };
}

/** A rule that gives `rewrite` the module's own code, once it is plain JavaScript. */
export function rewritingOwnScripts(
  root: string,
  name: string,
  rewrite: RewriteOptions['rewrite'],
): RuleSetRule {
  return {
    enforce: 'post',
    test: /\.([cm]?[jt]sx?|vue)$/,
    include: ownSources(root),
    resourceQuery: { not: /[?&](raw|url|inline|type=style)\b/ },
    dependency: { not: 'url' },
    use: { loader: ownFile('loaders/rewrite.js'), ident: `esmx-${name}`, options: { rewrite } },
  };
}
