import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { ENVS, type Env, EsmxError, isModuleName } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import { readPackageJson } from './packages.ts';
import type { ModuleExport, ModuleOptions } from './settings.ts';

/** An export is one of the module's files, by absolute path, or a package, by specifier. */
export type ExportSource = { file: string } | { package: string };

/** A module's options, checked and spelled out for each side. */
export interface ModuleConfig {
  readonly name: string;
  readonly version: string;
  readonly root: string;
  readonly lib: boolean;
  readonly external: readonly string[];
  readonly links: Readonly<Record<string, string>>;
  readonly imports: Readonly<Record<Env, Record<string, string>>>;
  readonly aliases: Readonly<Record<string, string>>;
  readonly exports: Readonly<Record<Env, Record<string, ExportSource>>>;
}

const EXTENSIONS = ['ts', 'tsx', 'mts', 'js', 'jsx', 'mjs'];

/** The module's `src/entry.<kind>` file, in whichever script extension it has. */
export function findEntry(root: string, kind: Env | 'node'): string | undefined {
  return EXTENSIONS.map((end) => path.join(root, 'src', `entry.${kind}.${end}`)).find(existsSync);
}

/** The file to name when something is wrong with a module's options. */
export function optionsFileOf(root: string): string {
  return findEntry(root, 'node') ?? path.join(root, 'src', 'entry.node.ts');
}

/** `modules` has been checked; this checks the package.json in the folder `given`. */
export function resolveModuleConfig(given: string, modules: ModuleOptions = {}): ModuleConfig {
  const { name, version = '0.0.0' } = readPackageJson(given);
  const root = realpathSync(given);
  if (typeof name !== 'string' || !isModuleName(name)) {
    throw new EsmxError(diagnose.badName(path.join(root, 'package.json')));
  }
  const { links = {}, imports = {}, aliases = {}, exports = [], external = [], lib } = modules;
  // A deployed hub may come without its source.
  const hasNoEntry =
    existsSync(path.join(root, 'src')) && !ENVS.some((env) => findEntry(root, env));
  return {
    name,
    version,
    root,
    lib: lib ?? hasNoEntry,
    external,
    links,
    aliases,
    imports: { client: importsOf(imports, 'client'), server: importsOf(imports, 'server') },
    exports: {
      client: exportsOf(exports, 'client', root),
      server: exportsOf(exports, 'server', root),
    },
  };
}

function importsOf(
  imports: NonNullable<ModuleOptions['imports']>,
  env: Env,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(imports).flatMap(([specifier, value]) => {
      const supplier = typeof value === 'string' ? value : value[env];
      return supplier ? [[specifier, supplier]] : [];
    }),
  );
}

function exportsOf(list: ModuleExport[], env: Env, root: string): Record<string, ExportSource> {
  const sources: Record<string, ExportSource> = {};
  for (const item of list) {
    const named = typeof item === 'string' ? { [defaultNameOf(item)]: item } : item;
    for (const [name, value] of Object.entries(named)) {
      const source = typeof value === 'string' ? value : value[env];
      if (source === false || (source === 'pkg:@esmx/core' && env === 'client')) continue;
      sources[name] = sourceOf(source, root);
    }
  }
  return sources;
}

function sourceOf(written: string, root: string): ExportSource {
  return written.startsWith('pkg:')
    ? { package: written.slice('pkg:'.length) }
    : { file: path.resolve(root, written.replace(/^root:/, '')) };
}

function defaultNameOf(item: string): string {
  if (item.startsWith('pkg:')) return item.slice('pkg:'.length);
  const file = path.posix.normalize(item.slice('root:'.length).replaceAll('\\', '/'));
  return file.replace(/\.[cm]?[jt]sx?$/, '');
}
