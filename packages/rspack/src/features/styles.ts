import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { RuleSetRule } from '@rspack/core';
import { type Feature, ownFile } from '../target.ts';
import { givingWay, type UsersRule } from '../users-rules.ts';

const require = createRequire(import.meta.url);

const STYLES = /\.(css|pcss|postcss|less|s[ac]ss)$/;

/** Such a rule makes a script of a stylesheet, and so takes over all of the work. */
function makesScript({ type, uses }: UsersRule): boolean {
  return type?.startsWith('javascript') || uses('css-loader') || uses('raw-loader');
}

/** One step of the work on a stylesheet. It is left out where a user's rule has `loader` do it. */
function step(test: RegExp, effect: RuleSetRule, loader?: string): RuleSetRule {
  const isStyle = { dependency: { not: 'url' }, resourceQuery: { not: /[?&](raw|url|inline)\b/ } };
  return givingWay({ ...isStyle, test, oneOf: [effect] }, (rule) =>
    makesScript(rule) || (loader && rule.uses(loader)) ? {} : undefined,
  );
}

/** CSS, Less, Sass and PostCSS. A file named `*.module.*` is a CSS module. */
export const styles: Feature = (config, { esmx, plan, options, env }) => {
  const preprocess = (test: RegExp, name: string, given: object = {}): RuleSetRule =>
    step(test, { loader: require.resolve(name), options: given }, name);
  const file = plan.conventions.postcss;
  const postcss = { loader: ownFile('loaders/postcss.js'), options: { file, root: esmx.root } };
  // Loaders run from the last to the first.
  config.module.rules.push(
    step(STYLES, { type: 'css/auto', sideEffects: true }),
    ...(file ? [step(STYLES, postcss, 'postcss-loader')] : []),
    preprocess(/\.less$/, 'less-loader', options.lessLoader),
    preprocess(/\.s[ac]ss$/, 'sass-loader', options.sassLoader),
  );

  // Two teams' files of one name must not share class names, and both sides must agree on them.
  const salt = createHash('sha256').update(esmx.name).digest('hex').slice(0, 4);
  const generator = { exportsOnly: env === 'server', localIdentName: `[local]-${salt}[hash:6]` };
  // Custom properties keep their names, as with other bundlers: themes and Tailwind count on it.
  const parser = { namedExports: false, dashedIdents: false };
  config.module.generator = {
    css: { exportsOnly: generator.exportsOnly },
    'css/auto': generator,
    'css/module': generator,
  };
  config.module.parser = { ...config.module.parser, 'css/auto': parser, 'css/module': parser };
};
