import { type Variables, variablesOf } from '@esmx/core/builder';
import { type Compiler, rspack } from '@rspack/core';
import { rewritingOwnScripts } from '../own-scripts.ts';
import type { Feature } from '../target.ts';

/** All that `definePlugin`, a `config` hook and its plugins have defined. Theirs wins. */
function definedIn(compiler: Compiler): Record<string, unknown> {
  const plugins = compiler.__internal__builtinPlugins.filter(({ name }) => name === 'DefinePlugin');
  return Object.assign({}, ...plugins.map(({ options }) => options));
}

/** `import.meta.env`, and `process.env.REACT_APP_*`. */
export const variables: Feature = (config, { esmx, side }) => {
  let own: Variables;
  config.module.rules.push(
    rewritingOwnScripts(esmx.root, 'variables', (code, file) => own.rewrite(code, file)),
  );
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.afterPlugins.tap('esmx-variables', () => {
      const { nodeEnv } = compiler.options.optimization;
      own = variablesOf(side, definedIn(compiler), nodeEnv || undefined);
      new rspack.DefinePlugin(own.constants as Record<string, string>).apply(compiler);
    });
  });
};
