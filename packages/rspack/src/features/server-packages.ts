import { isBuiltin } from 'node:module';
import type { Diagnostic } from '@esmx/core';
import { packageNameOf } from '@esmx/import';
import {
  type Compilation,
  type Compiler,
  type ExternalItemFunctionData,
  type Module,
  rspack,
} from '@rspack/core';
import { tokenizer } from 'acorn';
import { fileOf } from '../manifest/modules.ts';
import { type Feature, ownFile, type Target } from '../target.ts';
import { warn } from '../warnings.ts';
import { askFirst } from './externals.ts';

/** Without one of these, code can do nothing with a path. */
const OPENS_FILES = /^(node:)?(fs|fs\/promises|worker_threads|child_process|module)$/;

/** The ways in which a file asks where it is, which a bundle answers with its own place. */
const OWN_PLACE =
  /\b__(dir|file)name\b|\brequire\.resolve\(|\bimport\.meta\.(dirname|filename|resolve)\b|\bfileURLToPath\(import\.meta\.url\)/;

function sourceOf(module: Module): string {
  return module.type.startsWith('javascript') ? String(module.originalSource()?.source()) : '';
}

/** By tokens, so that comments and strings do not count. */
function ownPlaceIn(source: string): string | undefined {
  if (!OWN_PLACE.test(source)) return undefined;
  try {
    const tokens = [...tokenizer(source, { ecmaVersion: 'latest', allowHashBang: true })];
    const code = tokens.map(({ type, start, end }) => {
      if (/^(string|template|regexp)$/.test(type.label)) return '""';
      return source.slice(start, end) + (type.keyword && type.keyword !== 'import' ? ' ' : '');
    });
    return OWN_PLACE.exec(code.join('').replace(/typeof __(dir|file)name/g, ''))?.[0];
  } catch {
    return undefined;
  }
}

/** The installed package that the module's own code imported, and that brought this file along. */
function dependencyOf({ moduleGraph }: Compilation, start: Module | null): string | undefined {
  let name: string | undefined;
  for (let module = start; module; module = moduleGraph.getIssuer(module)) {
    const inside = /.*[\\/]node_modules[\\/](.*)/.exec(fileOf(module) ?? '')?.[1];
    if (inside) name = packageNameOf(inside.replaceAll('\\', '/'));
    else if (fileOf(module)) break;
  }
  return name;
}

function dependenciesThatOpenFiles(compilation: Compilation): Set<string> {
  const names = [...compilation.modules]
    .filter(
      (module) => module instanceof rspack.ExternalModule && OPENS_FILES.test(module.userRequest),
    )
    .flatMap((module) => compilation.moduleGraph.getIncomingConnections(module))
    .flatMap(({ originModule }) => dependencyOf(compilation, originModule) ?? []);
  return new Set(names);
}

function problemOf(name: string, file: string | undefined, what: string): Diagnostic {
  return {
    code: 'READS_OWN_FILES',
    file,
    cause: `The server bundle holds "${name}", which ${what}. Its other files are not in the artifact.`,
    remedy: `Add external: ['${name}'] to "modules" in src/entry.node.ts, and install it where the hub runs.`,
  };
}

function problemsOf(compilation: Compilation, { subpaths }: Target): Diagnostic[] {
  const suspects = dependenciesThatOpenFiles(compilation);
  const problems: Diagnostic[] = [];
  for (const module of compilation.modules) {
    const isAddon = fileOf(module)?.endsWith('.node');
    const name = (isAddon || suspects.size > 0) && dependencyOf(compilation, module);
    // Nobody may ever import that subpath, and the remedy would stop the package being shared.
    if (!name || subpaths.layout?.isOptional(module)) continue;
    const use = suspects.has(name) && ownPlaceIn(sourceOf(module))?.replace(/\($/, '');
    if (!isAddon && !use) continue;
    const what = isAddon ? 'loads a native addon' : `looks for files beside its own, by ${use}`;
    problems.push(problemOf(name, fileOf(module), what));
    suspects.delete(name);
  }
  return problems;
}

/** Packages that cannot be bundled: the listed ones are left to Node, and any other is named. */
export const serverPackages: Feature = (config, target) => {
  const { esmx, plan } = target;
  const isListed = (request: string): boolean =>
    plan.external.includes(packageNameOf(request)) && !isBuiltin(request);
  const leaveToNode = async ({ request = '', dependencyType }: ExternalItemFunctionData) => {
    if (!isListed(request) || /\.(css|less|s[ac]ss|json)$/.test(request)) return undefined;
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
        for (const problem of problemsOf(compilation, target)) warn(esmx, problem);
      });
    });
  });
};
