import type { Env } from '@esmx/core';
import type { PlannedExport } from '@esmx/core/builder';

interface KnownPackage {
  /** The subpaths that `pkg:<name>` brings, and the sides that have them. */
  subpaths?: Record<string, Env | 'both'>;
  serverOnly?: boolean;
  /** Hot updates need its development build. */
  hot?: boolean;
}

const JSX = { 'jsx-runtime': 'both', 'jsx-dev-runtime': 'both' } as const;

/** By name, or by `name@major` where majors differ. Other packages list each subpath themselves. */
const KNOWN: Record<string, KnownPackage> = {
  react: { subpaths: JSX, hot: true },
  'react-dom': { subpaths: { client: 'both', server: 'server' }, hot: true },
  'vue@3': { subpaths: { 'jsx-runtime': 'both', 'server-renderer': 'server' }, hot: true },
  'vue@2': { hot: true },
  'vue-server-renderer': { serverOnly: true },
  preact: { subpaths: { ...JSX, hooks: 'both' } },
  'solid-js': { subpaths: { web: 'both', store: 'both' } },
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

export function knownPackage(item: PlannedExport): KnownPackage {
  if (!('package' in item) || item.specifier !== item.package.name) return {};
  const { name, version } = item.package;
  const key = [`${name}@${Number.parseInt(version, 10)}`, name].find((each) =>
    Object.hasOwn(KNOWN, each),
  );
  return (key && KNOWN[key]) || {};
}

export function withSubpaths(
  planned: Record<string, PlannedExport>,
  env: Env,
): Record<string, PlannedExport> {
  const exports: Record<string, PlannedExport> = {};
  for (const [name, item] of Object.entries(planned)) {
    const { subpaths = {}, serverOnly } = knownPackage(item);
    if (serverOnly && env === 'client') continue;
    exports[name] = item;
    for (const [subpath, side] of Object.entries(subpaths)) {
      if (!('package' in item) || (side !== 'both' && side !== env)) continue;
      exports[`${name}/${subpath}`] ??= { ...item, specifier: `${item.specifier}/${subpath}` };
    }
  }
  return exports;
}
