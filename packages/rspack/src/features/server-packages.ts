import type { Diagnostic } from '@esmx/core';
import { unbundlablePackages } from '@esmx/core/builder';
import {
  type Compilation,
  type Compiler,
  type ExternalItemFunctionData,
  type Module,
  rspack,
} from '@rspack/core';
import { codeOf, fileOf } from '../manifest/modules.ts';
import { type Feature, ownFile, type Target } from '../target.ts';
import { askFirst } from './externals.ts';

function problemsOf({ modules, moduleGraph }: Compilation, { subpaths }: Target): Diagnostic[] {
  const all = [...modules];
  return unbundlablePackages<Module>({
    modules: all.filter((module) => !subpaths.layout?.isOptional(module)),
    importersOf: (test) =>
      all
        .filter((module) => module instanceof rspack.ExternalModule && test(module.userRequest))
        .flatMap((module) => moduleGraph.getIncomingConnections(module))
        .flatMap(({ originModule }) => originModule ?? []),
    issuerOf: (module) => moduleGraph.getIssuer(module),
    fileOf,
    codeOf,
  });
}

/** Packages that cannot be bundled: the listed ones are left to Node, and any other is named. */
export const serverPackages: Feature = (config, target) => {
  const { side, plan } = target;
  const leaveToNode = async ({ request = '', dependencyType }: ExternalItemFunctionData) => {
    if (!side.isLeftToNode(request)) return undefined;
    return dependencyType === 'commonjs' ? `node-commonjs ${request}` : request;
  };
  if (plan.external.length > 0) askFirst(config, leaveToNode);
  config.module.rules.push({
    test: /\.node$/,
    include: /[\\/]node_modules[\\/]/,
    dependency: { not: 'url' },
    enforce: 'post',
    loader: ownFile('loaders/absent-addon.js'),
  });
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.thisCompilation.tap('esmx-server-packages', (compilation) => {
      compilation.hooks.finishModules.tap('esmx-server-packages', () => {
        for (const problem of problemsOf(compilation, target)) side.warn(problem);
      });
    });
  });
};
