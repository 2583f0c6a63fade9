import path from 'node:path';
import { type Env, packageNameOf } from '@esmx/import';
import {
  declaredDependencies,
  findPackage,
  type InstalledPackage,
  type PackageJson,
  readPackageJson,
} from '../../module/packages.ts';
import type { PlannedExport } from '../../project/plan.ts';
import { declaresPurity } from '../parts/purity.ts';

/** What a package's own files do not say. */
interface KnownPackage {
  serverOnly?: boolean;
  /** Hot updates need its development build. */
  hot?: boolean;
  /**
   * Subpaths that are large programs with no state to share. They would double every provider's
   * build, so the rare module that imports one bundles it.
   */
  apart?: Record<Env, RegExp>;
  /**
   * Its files are a second build of its main file's members, and `name/a` is served as `name`'s `a`.
   * The rest are apart.
   */
  mirrored?: boolean;
  /** Packages that its files take from the module, as two teams in one workspace may differ in them. */
  borrows?: string[];
}

function onBothSides(subpaths: RegExp): Record<Env, RegExp> {
  return { client: subpaths, server: subpaths };
}

const ALL = onBothSides(/./);

const KNOWN: Record<string, KnownPackage> = {
  react: { hot: true },
  'react-dom': {
    hot: true,
    apart: { client: /^(profiling|server|static)/, server: /^(profiling|static|server\.)/ },
  },
  vue: { hot: true, apart: { client: /^(compiler-sfc|server-renderer)/, server: /^compiler-sfc/ } },
  'vue-server-renderer': { serverOnly: true, apart: ALL },
  lodash: { mirrored: true, apart: ALL },
  // A bridge works on the module's own copy of the other router, and `origin` with any router.
  '@esmx/router': { apart: onBothSides(/^(guest|origin)/) },
  '@esmx/router-react': {
    apart: onBothSides(/^react-router/),
    borrows: ['react-router', 'react-router-dom'],
  },
  '@esmx/router-vue': { apart: onBothSides(/^vue-router-3/) },
};

const BORROWERS = Object.entries(KNOWN).filter(([, { borrows }]) => borrows);

/** Packages of which a bundle may hold only one copy: the module's own. */
const FRAMEWORKS = ['react', 'react-dom', 'vue', 'vue-server-renderer', 'preact', 'solid-js'];

/** Packages that are other names for part of a shared one, and would bring a second copy of it. */
export const ALIASES: Readonly<Record<string, string>> = {
  '@vue/server-renderer': 'vue/server-renderer',
  '@vue/runtime-dom': 'vue',
  '@vue/runtime-core': 'vue',
};

function known(name: string): KnownPackage {
  return (Object.hasOwn(KNOWN, name) && KNOWN[name]) || {};
}

export function knownPackage(item: PlannedExport): KnownPackage {
  return 'package' in item ? known(item.specifier.replace(/\/\*$/, '')) : {};
}

export function isMirrored(name: string): boolean {
  return known(name).mirrored ?? false;
}

/** Our own packages are small, and a page uses most of each. */
export function mayHaveParts(pkg: PackageJson): boolean {
  return declaresPurity(pkg) && !pkg.name?.startsWith('@esmx/');
}

export function isAllApart(name: string): boolean {
  return known(name).apart === ALL;
}

export function isApart(specifier: string, env: Env): boolean {
  const name = packageNameOf(specifier);
  return known(name).apart?.[env].test(specifier.slice(name.length + 1)) ?? false;
}

/**
 * Tells whether an import is resolved from the module's folder and not from its importer's. A
 * workspace package would otherwise bring the copy that lies next to it, of whatever major.
 */
export function rootedImports(root: string): (request: string, issuer: string) => boolean {
  const found = new Map<string, InstalledPackage | undefined>();
  const installed = (name: string): InstalledPackage | undefined => {
    if (!found.has(name)) found.set(name, findPackage(root, name));
    return found.get(name);
  };
  return (request, issuer) => {
    const name = packageNameOf(request);
    if (FRAMEWORKS.includes(name)) return installed(name) !== undefined;
    return BORROWERS.some(([borrower, { borrows }]) => {
      const folder = borrows?.includes(name) && installed(borrower)?.folder;
      return folder && path.normalize(issuer).startsWith(folder + path.sep);
    });
  };
}

/** The `exports` conditions by which a package that serves several majors tells a module's. */
export function conditionsOf(root: string): string[] {
  const isOn = (name: string, major: number): boolean =>
    findPackage(root, name)?.version.startsWith(`${major}.`) ?? false;
  const conditions = isOn('vue', 2) ? ['vue2'] : [];
  if (declaredDependencies(readPackageJson(root))['react-router-dom']) {
    conditions.push(isOn('react-router-dom', 6) ? 'react-router-dom6' : 'react-router-dom');
  }
  return conditions;
}
