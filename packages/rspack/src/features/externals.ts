import { type BuildSide, type ImportSource, isBare } from '@esmx/core/builder';
import { packageNameOf, partOf } from '@esmx/import';
import type { Compiler, ExternalItemFunctionData, ResolveOptions } from '@rspack/core';
import type { RspackConfig } from '../options.ts';
import { type Feature, ownFile } from '../target.ts';
import { PLACEHOLDER } from './entries.ts';

async function sourceOf(data: ExternalItemFunctionData, side: BuildSide): Promise<ImportSource> {
  const { request = '', context = '', contextInfo, dependencyType = '', getResolve } = data;
  if (contextInfo?.issuerLayer === 'worker' || /css|url/.test(dependencyType)) return undefined;
  const resolve = async (wanted: string, options?: ResolveOptions): Promise<string | undefined> =>
    (await getResolve?.(options)(context, wanted)?.catch(() => undefined)) || undefined;
  return side.sourceOf({
    request,
    issuer: contextInfo?.issuer ?? '',
    isRequire: dependencyType !== 'esm',
    // Auto-import plugins ask with `import` for subpaths that a package offers only to `require`.
    resolve: async (wanted) =>
      (await resolve(wanted)) ?? resolve(wanted, { conditionNames: ['require', '...'] }),
  });
}

/** An alias that leads to a shared package must not bundle a second copy of it. */
function followAlias(data: ExternalItemFunctionData, aliases: unknown): ExternalItemFunctionData {
  const all = (aliases || {}) as Record<string, unknown>;
  const request = all[`${data.request}$`] ?? all[data.request ?? ''];
  return typeof request === 'string' ? { ...data, request } : data;
}

/** What `require` asks of a shared package, a member of one and a part come through a shim. */
function requestFor(source: NonNullable<ImportSource>): string {
  if ('file' in source) return source.file;
  if (partOf(source.specifier))
    return `${PLACEHOLDER}?part=${encodeURIComponent(source.specifier)}`;
  return `${PLACEHOLDER}?require=${source.specifier}${source.member ? `&member=${source.member}` : ''}`;
}

type External = (data: ExternalItemFunctionData) => Promise<string | undefined>;

/** Puts a rule in front of ours, in the same function: each costs a call from Rspack for every import. */
export function askFirst(config: RspackConfig, first: External): void {
  const [ours] = config.externals as [External];
  config.externals = [async (data: ExternalItemFunctionData) => (await first(data)) ?? ours(data)];
}

/** Leaves linked modules and shared packages as bare imports, for the import map to resolve. */
export const externals: Feature = (config, { side }) => {
  /** By `<folder> <request>`: the requests to bundle in place of others. */
  const redirects = new Map<string, string>();
  /** Known once the user's `config` hook has run. */
  let aliases: unknown;
  const find = async (data: ExternalItemFunctionData): Promise<ImportSource> => {
    const aliased = followAlias(data, aliases);
    return (await sourceOf(data, side)) ?? (aliased === data ? undefined : sourceOf(aliased, side));
  };
  config.externalsType = 'module-import';
  config.externals = [
    async (data: ExternalItemFunctionData) => {
      const { request = '', contextInfo, dependencyType } = data;
      const isRequire = dependencyType === 'commonjs';
      const isGenerated = contextInfo?.issuer.startsWith(PLACEHOLDER) && isBare(request);
      if (isGenerated) return isRequire ? `module ${request}` : request;
      const source = await find(data);
      if (!source) return undefined;
      const isPlain = !isRequire && !partOf(request);
      if ('specifier' in source && !source.member && isPlain) return source.specifier;
      redirects.set(`${data.context} ${request}`, requestFor(source));
      return undefined;
    },
  ];
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-externals', (factory) => {
      aliases = compiler.options.resolve.alias;
      factory.hooks.resolve.tap('esmx-externals', (data) => {
        const other = redirects.get(`${data.context} ${data.request}`);
        if (other && data.contextInfo.issuerLayer !== 'worker') data.request = other;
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
