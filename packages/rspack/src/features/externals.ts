import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { readPackageJson } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import type { Compiler, ExternalItemFunctionData } from '@rspack/core';
import { ALIASES } from '../packages/known.ts';
import { type Feature, ownFile, type Target } from '../target.ts';

const PLACEHOLDER = ownFile('loaders/placeholder.js');

function isBare(request: string): boolean {
  return /^[\w@][^!?:\\]*$/.test(request);
}

/** The range of a package that the dependency around `issuer` wants a copy of its own of. */
function privateRange(issuer: string, name: string): string | undefined {
  const [folder] = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(issuer) ?? [];
  if (!folder || !existsSync(path.join(folder, 'package.json'))) return undefined;
  const { dependencies, peerDependencies } = readPackageJson(folder);
  const range = peerDependencies?.[name] ? undefined : dependencies?.[name];
  return range && /^[\^~<>=\d]/.test(range) ? range : undefined;
}

/** A package's stylesheets and data have no instance to share, so each module bundles its own. */
async function isCode({
  request = '',
  context = '',
  getResolve,
}: ExternalItemFunctionData): Promise<boolean> {
  if (request === packageNameOf(request)) return true;
  const file = await getResolve?.()(context, request).catch(() => undefined);
  return !file || /\.[cm]?[jt]sx?$|\.vue$/.test(file);
}

/** The specifier that a request leaves to the linker, if it does. */
async function sharedSpecifier(
  data: ExternalItemFunctionData,
  { plan, env, exports, esmx }: Target,
): Promise<string | undefined> {
  const { request = '', contextInfo, dependencyType = '' } = data;
  // Import maps do not reach into workers or stylesheets.
  if (contextInfo?.issuerLayer === 'worker' || /css|url/.test(dependencyType)) return undefined;
  if (!isBare(request) || (env === 'server' && isBuiltin(request))) return undefined;
  if (request === '@esmx/core') return request;
  const isOwn = (specifier: string): boolean => 'package' in (exports[specifier] ?? {});
  if (isOwn(request)) return request;

  const alias = Object.hasOwn(ALIASES, request) ? ALIASES[request] : undefined;
  if (alias) return !isOwn(packageNameOf(alias)) && plan.isShared(alias, env) ? alias : undefined;
  const name = packageNameOf(request);
  if (!plan.isShared(request, env, privateRange(contextInfo?.issuer ?? '', name))) return undefined;
  const isLinked = Object.hasOwn(esmx.moduleConfig.links, name);
  return isLinked || (await isCode(data)) ? request : undefined;
}

/** An alias that leads to a shared package must not bundle a second copy of it. */
function followAlias(data: ExternalItemFunctionData, aliases: unknown): ExternalItemFunctionData {
  const all = (aliases || {}) as Record<string, unknown>;
  const request = all[`${data.request}$`] ?? all[data.request ?? ''];
  return typeof request === 'string' ? { ...data, request } : data;
}

/** Leaves linked modules and shared packages as bare imports, for the import map to resolve. */
export const externals: Feature = (config, target) => {
  /** By `<folder> <request>`: what CommonJS files require, and are to get through a shim. */
  const required = new Map<string, string>();
  /** Known once the user's `config` hook has run. */
  let aliases: unknown;
  config.externalsType = 'module-import';
  config.externals = [
    async (data: ExternalItemFunctionData) => {
      const isShim = data.contextInfo?.issuer.startsWith(PLACEHOLDER) && isBare(data.request ?? '');
      const aliased = followAlias(data, aliases);
      const specifier = isShim
        ? data.request
        : ((await sharedSpecifier(data, target)) ??
          (aliased === data ? undefined : await sharedSpecifier(aliased, target)));
      if (!specifier || data.dependencyType !== 'commonjs') return specifier;
      if (isShim) return `module ${specifier}`;
      required.set(`${data.context} ${data.request}`, specifier);
      return undefined;
    },
  ];
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-externals', (factory) => {
      aliases = compiler.options.resolve.alias;
      factory.hooks.resolve.tap('esmx-externals', (data) => {
        const specifier = required.get(`${data.context} ${data.request}`);
        const inWorker = data.contextInfo.issuerLayer === 'worker';
        if (specifier && !inWorker) data.request = `${PLACEHOLDER}?require=${specifier}`;
      });
    });
  });
  config.module.rules.push(
    { dependency: 'worker', layer: 'worker' },
    {
      include: PLACEHOLDER,
      resourceQuery: /^\?require=/,
      type: 'javascript/dynamic',
      loader: ownFile('loaders/require-shim.js'),
    },
  );
};

/** `entry.node.ts` takes its packages from node_modules, as it did before it was bundled. */
export const nodeExternals: Feature = (config, { esmx }) => {
  config.externalsType = 'module-import';
  config.externals = [
    async ({
      request = '',
      context = '',
      getResolve,
      dependencyType,
    }: ExternalItemFunctionData) => {
      if (!isBare(request) || packageNameOf(request) === esmx.name) return undefined;
      // A tsconfig path looks like a package, but leads to source.
      const file = await getResolve?.()(context, request).catch(() => undefined);
      if (file && /\.[cm]?tsx?$/.test(file)) return undefined;
      return dependencyType === 'commonjs' ? `node-commonjs ${request}` : request;
    },
  ];
};
