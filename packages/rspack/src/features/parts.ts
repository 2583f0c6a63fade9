import { readFileSync } from 'node:fs';
import path from 'node:path';
import { EFFECTS, fragmentAt, isOwnSource, sourceName } from '@esmx/core/builder';
import type { Compiler, RuleSetRule } from '@rspack/core';
import { oncePerFile } from '../conditions.ts';
import { type Feature, ownFile } from '../target.ts';
import { PLACEHOLDER } from './entries.ts';

/** Has a provider of parts compile its packages' largest modules in fragments. */
export const fragments: Feature = (config, target) => {
  const { side } = target;
  if (!side.mayHaveParts) return;
  // Small files repeat each id, so short ones save 1% of a page. They would shift with a module's own code.
  if (!side.hasOwnCode) config.optimization.moduleIds = 'natural';
  config.module.rules.push(
    {
      enforce: 'pre',
      test: /[\\/]node_modules[\\/].*\.m?js$/,
      include: oncePerFile(
        target,
        (file) => side.divided.size > 0 && fragmentAt(file) !== undefined,
      ),
      dependency: { not: 'url' },
      loader: ownFile('loaders/fragment.js'),
    },
    { resourceQuery: EFFECTS, sideEffects: true },
  );
};

/** Imports large shared packages by the part. */
export const parts: Feature = (config, target) => {
  const { esmx, side } = target;
  const { taker } = side;
  if (!taker) return;
  config.module.rules.push({
    include: PLACEHOLDER,
    resourceQuery: /^\?part=/,
    type: 'javascript/auto',
    sideEffects: false,
    loader: ownFile('loaders/part.js'),
  });
  const rule: RuleSetRule = {
    enforce: 'post',
    test: /\.(m?[jt]s|[jt]sx|vue)$/,
    // A loader costs more than a look at the file. Plugins may add imports to the module's own, though.
    include: oncePerFile(
      target,
      (file) =>
        (isOwnSource(sourceName(esmx.root, file)) && taker.isLikely) ||
        taker.mayChange(textOf(file)),
    ),
    exclude: [ownFile('.'), `${path.sep}cjs${path.sep}`],
    resourceQuery: { not: /[?&](raw|url|inline|type=style)\b/ },
    dependency: { not: 'url' },
    use: {
      loader: ownFile('loaders/take-parts.js'),
      ident: 'esmx-parts',
      options: { side: () => side },
    },
  };
  config.plugins.push((compiler: Compiler) => {
    // The first rule runs last, and so after those of auto-import plugins.
    compiler.hooks.afterPlugins.tap('esmx-parts', () => {
      compiler.options.module.rules.unshift(rule);
    });
  });
};

/** A plugin's virtual module has no file. */
function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
