import type { Env } from '@esmx/core';
import type { PlannedExport } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';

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
}

const ALL = { client: /./, server: /./ };

const KNOWN: Record<string, KnownPackage> = {
  react: { hot: true },
  'react-dom': {
    hot: true,
    apart: { client: /^(profiling|server|static)/, server: /^(profiling|static|server\.)/ },
  },
  vue: { hot: true, apart: { client: /^(compiler-sfc|server-renderer)/, server: /^compiler-sfc/ } },
  'vue-server-renderer': { serverOnly: true, apart: ALL },
  lodash: { mirrored: true, apart: ALL },
};

/** Packages of which a bundle may hold only one copy: the module's own. */
export const FRAMEWORKS = [
  'react',
  'react-dom',
  'vue',
  'vue-server-renderer',
  'preact',
  'solid-js',
];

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

export function isAllApart(name: string): boolean {
  return known(name).apart === ALL;
}

export function isApart(specifier: string, env: Env): boolean {
  const name = packageNameOf(specifier);
  return known(name).apart?.[env].test(specifier.slice(name.length + 1)) ?? false;
}
