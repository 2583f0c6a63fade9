import type { RspackConfig, rspack } from '@esmx/rspack';

type Compiler = InstanceType<typeof rspack.Compiler>;

/**
 * Applies Vue's plugin with the builder's own rules out of its sight. It copies every rule for the
 * blocks of a component, through a parser that knows only part of Rspack's syntax. Ours need no
 * copy, since a block is matched under a name such as `App.vue.ts`.
 */
export function withoutOwnRules(
  plugin: { apply(compiler: Compiler): void },
  own: RspackConfig['module']['rules'],
): (compiler: Compiler) => void {
  const hidden = new Set(own);
  return (compiler) => {
    const { module } = compiler.options;
    const kept = module.rules.filter((rule) => hidden.has(rule));
    module.rules = module.rules.filter((rule) => rule && !hidden.has(rule));
    plugin.apply(compiler);
    // The first is the plugin's pitcher, which must stay first.
    module.rules.splice(1, 0, ...kept);
  };
}
