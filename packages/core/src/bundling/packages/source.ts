import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { MOUNTS, packageNameOf, partOf, spellingsOf } from '@esmx/import';
import { perFile } from '../../disk/per-file.ts';
import { readPackageJson } from '../../module/packages.ts';
import { isBare } from '../names.ts';
import type { BuildSide } from '../side.ts';
import { commonJsNames } from './commonjs-names.ts';
import { ALIASES, isApart, isMirrored } from './known.ts';
import type { Subpath } from './locate.ts';
import { isStylesOnly } from './styles-only.ts';

/** An import in a script, as a bundler meets it. */
export interface ImportRequest {
  request: string;
  /** The importing file. */
  issuer: string;
  isRequire: boolean;
  /** The file that a request from there leads to, by `import` or else by `require`. */
  resolve(request: string): Promise<string | undefined>;
}

/** Where an import gets its code: from the linker, from a given file, or as the resolver finds it. */
export type ImportSource = { specifier: string; member?: string } | { file: string } | undefined;

const MOUNTS_BY_SIDE = {
  client: { file: fileURLToPath(new URL('../../../mounts/browser.js', import.meta.url)) },
  server: { specifier: MOUNTS },
};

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

/** The member of a package's main file that a subpath is a second build of, if any is. */
async function mirrorOf(data: ImportRequest, name: string, mode: string): Promise<ImportSource> {
  const member =
    spellingsOf(data.request)
      .at(-1)
      ?.slice(name.length + 1) ?? '';
  if (member === '' || member === name) return { specifier: name };
  const main = await data.resolve(name);
  const isMember = !main || (await commonJsNames(main, mode)).includes(member);
  return isMember ? { specifier: name, member } : undefined;
}

/** Stylesheets and data have no instance to share, so each module bundles its own. */
async function sourceOfSubpath(
  data: ImportRequest,
  { plan, env }: BuildSide,
): Promise<ImportSource> {
  const { request } = data;
  if (isApart(request, env) && !plan.isShared(request, env, 'listed')) {
    const name = packageNameOf(request);
    return isMirrored(name) && plan.isShared(name, env, 'listed')
      ? mirrorOf(data, name, plan.mode)
      : undefined;
  }
  const file = await data.resolve(request);
  if (file && !/\.[cm]?[jt]sx?$|\.vue$/.test(file)) return undefined;
  return file && isStylesOnly(file) ? { file } : { specifier: request };
}

/**
 * Within its provider, a subpath is compiled together with what imports it, and still runs once.
 * One that is an entry is linked instead, as its code would be in both files.
 */
function sourceOfOwn({ specifier, file, chunk, owner }: Subpath, issuer: string): ImportSource {
  return chunk && !issuer.startsWith(owner.folder + path.sep) ? { specifier } : { file };
}

/** A subpath with such an import will be left out, so the peer is not worth compiling or asking about. */
function isStrayPeer(data: ImportRequest, { packages, subpaths }: BuildSide): boolean {
  const name = packageNameOf(data.request);
  if (data.isRequire || !packages.some(({ strayPeers }) => strayPeers.includes(name))) return false;
  return [...subpaths.values()].some(
    ({ file, chunk, owner }) => chunk && file === data.issuer && owner.strayPeers.includes(name),
  );
}

/** A package with parts may import itself by name. Linked, that would bring the whole with any part. */
function isInOwnWhole({ request, issuer }: ImportRequest, side: BuildSide): boolean {
  const own = side.divided.has(request) && side.packages.find(({ name }) => name === request);
  return !!own && own.installed.name === request && issuer.startsWith(own.folder + path.sep);
}

function isLinkable(data: ImportRequest, side: BuildSide): boolean {
  const isNodes = side.env === 'server' && isBuiltin(data.request);
  return isBare(data.request) && !isNodes && !isInOwnWhole(data, side);
}

export async function sourceOf(data: ImportRequest, side: BuildSide): Promise<ImportSource> {
  const { plan, env, exports, module } = side;
  const { request, issuer } = data;
  if (!isLinkable(data, side)) return undefined;
  if (request === MOUNTS) return MOUNTS_BY_SIDE[env];
  const isOwn = (specifier: string): boolean => 'package' in (exports[specifier] ?? {});
  if (request === '@esmx/core' || partOf(request) || isOwn(request) || isStrayPeer(data, side))
    return { specifier: request };
  const own = side.findSubpath(request);
  if (own) return typeof own === 'string' ? undefined : sourceOfOwn(own, issuer);

  const alias = Object.hasOwn(ALIASES, request) ? ALIASES[request] : undefined;
  if (alias) {
    const isShared = !isOwn(packageNameOf(alias)) && plan.isShared(alias, env);
    return isShared ? { specifier: alias } : undefined;
  }
  const name = packageNameOf(request);
  if (!plan.isShared(request, env, privateRange(issuer, name))) return undefined;
  const isWhole = request === name || Object.hasOwn(module.moduleConfig.links, name);
  return isWhole ? { specifier: request } : sourceOfSubpath(data, side);
}
