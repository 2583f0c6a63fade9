import type { RuleSetRule } from '@rspack/core';
import { isOwnSource, ownFile, sourceName } from './target.ts';

/** A rule that gives one of our loaders the module's own code, once it is plain JavaScript. */
export function onOwnScripts(root: string, loader: string, options: object): RuleSetRule {
  return {
    enforce: 'post',
    test: /\.([cm]?[jt]sx?|vue)$/,
    include: (file: string) => isOwnSource(sourceName(root, file)),
    resourceQuery: { not: /[?&](raw|url|inline|type=style)\b/ },
    dependency: { not: 'url' },
    loader: ownFile(`loaders/${loader}.js`),
    options: options as Record<string, unknown>,
  };
}
