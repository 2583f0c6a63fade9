import { statSync } from 'node:fs';
import path from 'node:path';
import { type Env, EsmxError, MANIFEST_FORMAT, type Manifest, packageNameOf } from '@esmx/import';
import validRange from 'semver/ranges/valid.js';
import { type Conventions, readConventions } from '../module/conventions/index.ts';
import { findEntry, type ModuleConfig, optionsFileOf } from '../module/module-config.ts';
import { claimOf } from '../module/mount.ts';
import { declaredDependencies, findPackage, readPackageJson } from '../module/packages.ts';
import { BASE_PLACEHOLDER } from '../render/base.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { IsShared } from './sharing.ts';
import type { SourceModule } from './source-module.ts';

/** `node` is the bundle of `entry.node.ts`. */
export type BuildTarget = Env | 'node';

export type PlannedExport =
  { file: string } | { specifier: string; package: { name: string; version: string } };

/** All that a builder needs to know to turn a module into an artifact. */
export interface BuildPlan {
  /** An empty folder for `client/` and `server/`, each with a manifest, and `node/entry.mjs`. */
  readonly outDir: string;
  readonly mode: 'production' | 'development';
  /** Entry files, by absolute path. */
  readonly entries: Readonly<Partial<Record<BuildTarget, string>>>;
  readonly exports: Readonly<Record<Env, Record<string, PlannedExport>>>;
  /** The manifest fields that do not depend on the code. */
  readonly manifest: Pick<
    Manifest,
    'format' | 'name' | 'version' | 'links' | 'ranges' | 'basePlaceholder' | 'checkPaths' | 'mount'
  >;
  readonly isShared: IsShared;
  /** Specifier to the one to import in its place, by the rule of `aliasesOf`. */
  readonly aliases: Readonly<Record<string, string>>;
  /** The packages that server code leaves to Node. */
  readonly external: readonly string[];
  readonly conventions: Conventions;
  /** Whether it can only be a hub, having entries and no code for others. Its URLs start at `/`. */
  readonly isSite: boolean;
  /** A build may call it once `client/` has its scripts, for core to compress them meanwhile. */
  readonly clientWritten?: () => void;
}

export interface BuildResult {
  /** The files and folders that the build read or looked for. While none changes, it is not repeated. */
  inputs: string[];
}

export function planBuild(
  module: Pick<SourceModule, 'config' | 'settings'>,
  outDir: string,
  isShared: IsShared,
): BuildPlan {
  const { config, settings } = module;
  const { name, version, root, lib } = config;
  const { mode, basePathPlaceholder = BASE_PLACEHOLDER } = settings;
  const mount = claimOf(name, settings.mount);
  const links = Object.entries(config.links).map(([linked, location]) => [
    linked,
    // An artifact holds no path of the machine that built it.
    path.isAbsolute(location) ? path.relative(root, location).replaceAll(path.sep, '/') : location,
  ]);
  return {
    outDir,
    mode,
    entries: {
      client: lib ? undefined : findEntry(root, 'client'),
      server: lib ? undefined : findEntry(root, 'server'),
      node: findEntry(root, 'node'),
    },
    exports: { client: planExports(config, 'client'), server: planExports(config, 'server') },
    manifest: {
      format: MANIFEST_FORMAT,
      name,
      version,
      links: Object.fromEntries(links),
      ranges: rangesOf(root),
      basePlaceholder: basePathPlaceholder || undefined,
      checkPaths: settings.checkPaths ?? (mount && [encodeURI(mount.path)]),
      mount,
    },
    isShared,
    aliases: config.aliases,
    external: config.external,
    conventions: readConventions(root, mode, settings.env),
    isSite: isSite(config),
  };
}

export function isSite({ lib, exports }: ModuleConfig): boolean {
  return !lib && !Object.values(exports.client).some((source) => 'file' in source);
}

export function planExports(config: ModuleConfig, env: Env): Record<string, PlannedExport> {
  const options = optionsFileOf(config.root);
  const planned: Record<string, PlannedExport> = {};
  for (const [exported, source] of Object.entries(config.exports[env])) {
    if ('file' in source) {
      const file = withExtension(source.file);
      if (!file) throw new EsmxError(diagnose.missingSource(options, exported, source.file));
      planned[exported] = { file };
    } else {
      const name = packageNameOf(source.package);
      const { version } = findPackage(config.root, name) ?? {};
      if (!version)
        throw new EsmxError(diagnose.notInstalled(options, name, 'for modules.exports'));
      planned[exported] = { specifier: source.package, package: { name, version } };
    }
  }
  return planned;
}

function withExtension(file: string): string | undefined {
  return ['', '.ts', '.tsx', '.js', '.jsx', '/index.ts', '/index.tsx', '/index.js']
    .map((ending) => path.normalize(file + ending))
    .find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
}

/** `workspace:*`, `file:`, `npm:` and the like say no version, so the installed one stands in. */
function rangesOf(root: string): Record<string, string> {
  const ranges: Record<string, string> = {};
  for (const [name, range] of Object.entries(declaredDependencies(readPackageJson(root)))) {
    const installed = validRange(range) === null && findPackage(root, name);
    if (installed) ranges[name] = `^${installed.version}`;
    else if (validRange(range) !== null) ranges[name] = range;
  }
  return ranges;
}
