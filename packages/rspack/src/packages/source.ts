import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { readPackageJson } from '@esmx/core/builder';
import { packageNameOf, spellingsOf } from '@esmx/import';
import type { ExternalItemFunctionData, ResolveOptions } from '@rspack/core';
import { perFile } from '../per-file.ts';
import type { Subpath } from '../subpaths/locate.ts';
import type { Target } from '../target.ts';
import { commonJsNames } from './commonjs-names.ts';
import { ALIASES, isApart, isMirrored } from './known.ts';
import { isStylesOnly } from './styles-only.ts';

/** Where an import gets its code: from the linker, from a given file, or as the resolver finds it. */
export type Source = { specifier: string; member?: string } | { file: string } | undefined;

export function isBare(request: string): boolean {
  return /^[\w@][^!?:\\]*$/.test(request);
}

const packageAt = perFile((file) => readPackageJson(path.dirname(file)));

/** The range of a package that the dependency around `issuer` wants a copy of its own of. */
function privateRange(issuer: string, name: string): string | undefined {
  const [folder] = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(issuer) ?? [];
  const file = folder && path.join(folder, 'package.json');
  if (!file || !existsSync(file)) return undefined;
  const { dependencies, peerDependencies } = packageAt(file);
  const range = peerDependencies?.[name] ? undefined : dependencies?.[name];
  return range && /^[\^~<>=\d]/.test(range) ? range : undefined;
}

/** Auto-import plugins ask with `import` for subpaths that a package offers only to `require`. */
async function resolveEitherWay(data: ExternalItemFunctionData): Promise<string | undefined> {
  const { request = '', context = '', getResolve } = data;
  const resolve = async (options?: ResolveOptions): Promise<string | undefined> =>
    (await getResolve?.(options)(context, request)?.catch(() => undefined)) || undefined;
  return (await resolve()) ?? resolve({ conditionNames: ['require', '...'] });
}

/** The member of a package's main file that a subpath is a second build of, if any is. */
async function mirrorOf(
  data: ExternalItemFunctionData,
  name: string,
  mode: string,
): Promise<Source> {
  const member =
    spellingsOf(data.request ?? '')
      .at(-1)
      ?.slice(name.length + 1) ?? '';
  if (member === '' || member === name) return { specifier: name };
  const main = await resolveEitherWay({ ...data, request: name });
  const isMember = !main || (await commonJsNames(main, mode)).includes(member);
  return isMember ? { specifier: name, member } : undefined;
}

/** Stylesheets and data have no instance to share, so each module bundles its own. */
async function sourceOfSubpath(
  data: ExternalItemFunctionData,
  { plan, env }: Target,
): Promise<Source> {
  const { request = '' } = data;
  if (isApart(request, env) && !plan.isShared(request, env, 'listed')) {
    const name = packageNameOf(request);
    return isMirrored(name) && plan.isShared(name, env, 'listed')
      ? mirrorOf(data, name, plan.mode)
      : undefined;
  }
  const file = await resolveEitherWay(data);
  if (file && !/\.[cm]?[jt]sx?$|\.vue$/.test(file)) return undefined;
  return file && isStylesOnly(file) ? { file } : { specifier: request };
}

/**
 * Within its provider, a subpath is compiled together with what imports it, and still runs once.
 * One that is an entry is linked instead, as its code would be in both files.
 */
function sourceOfOwn({ specifier, file, chunk, owner }: Subpath, issuer: string): Source {
  return chunk && !issuer.startsWith(owner.folder + path.sep) ? { specifier } : { file };
}

/** A subpath with such an import will be left out, so the peer is not worth compiling or asking about. */
function isStrayPeer(data: ExternalItemFunctionData, { packages, subpaths }: Target): boolean {
  const name = packageNameOf(data.request ?? '');
  if (
    data.dependencyType !== 'esm' ||
    !packages.some(({ strayPeers }) => strayPeers.includes(name))
  )
    return false;
  return [...subpaths.located.subpaths.values()].some(
    ({ file, chunk, owner }) =>
      chunk && file === data.contextInfo?.issuer && owner.strayPeers.includes(name),
  );
}

/** Import maps do not reach into workers or stylesheets. */
function isLinkable(data: ExternalItemFunctionData, { env }: Target): boolean {
  const { request = '', contextInfo, dependencyType = '' } = data;
  if (contextInfo?.issuerLayer === 'worker' || /css|url/.test(dependencyType)) return false;
  return isBare(request) && !(env === 'server' && isBuiltin(request));
}

export async function sourceOf(data: ExternalItemFunctionData, target: Target): Promise<Source> {
  if (!isLinkable(data, target)) return undefined;
  const { plan, env, exports, subpaths, esmx } = target;
  const { request = '', contextInfo: { issuer = '' } = {} } = data;
  const isOwn = (specifier: string): boolean => 'package' in (exports[specifier] ?? {});
  if (request === '@esmx/core' || isOwn(request) || isStrayPeer(data, target))
    return { specifier: request };
  const own = subpaths.find(request);
  if (own) return typeof own === 'string' ? undefined : sourceOfOwn(own, issuer);

  const alias = Object.hasOwn(ALIASES, request) ? ALIASES[request] : undefined;
  if (alias) {
    const isShared = !isOwn(packageNameOf(alias)) && plan.isShared(alias, env);
    return isShared ? { specifier: alias } : undefined;
  }
  const name = packageNameOf(request);
  if (!plan.isShared(request, env, privateRange(issuer, name))) return undefined;
  const isWhole = request === name || Object.hasOwn(esmx.moduleConfig.links, name);
  return isWhole ? { specifier: request } : sourceOfSubpath(data, target);
}
