import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { PackageJson } from '../../module/packages.ts';

/** A package's subpaths: for each, without extension, the spellings that may resolve to it. */
export type Candidates = Map<string, string[]>;

const JAVASCRIPT = /\.[cm]?js$/;
const ANY_SCRIPT = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|vue)$/;

/** Files that a package ships, but not for its users to import. */
const NOT_FOR_IMPORT =
  /(^|\/)(__\w+__\/|\.)|^(bin|scripts|tests?|spec|examples?|docs?|coverage)\/|(^|[./])(test|spec)\.\w+$|^[^/]*(\.config|\.conf|[gG]ulpfile|Gruntfile)\.\w+$/;

/** Subpaths for build tools, which would bring a whole compiler into the provider. */
const FOR_TOOLS =
  /(^|\/)(macro|babel(-\w+)?|webpack|rspack|vite|rollup|esbuild|nuxt|eslint(-\w+)?|postcss)(\/index)?$/;

/** Names under which a package ships all of itself once more, for other tools. */
const BUNDLE = /\.(min|umd|iife|global)\.\w+$/;
const OTHER_BUILD = /^(?:.*?\/)??(?:dist|umd|cjs|min|bundles)\/|^src\//;

/** The `exports` field, with its shorthands spelled out. */
function exportsOf({ exports }: PackageJson): Record<string, unknown> | undefined {
  if (exports === undefined || exports === null) return undefined;
  const isMap = typeof exports === 'object' && Object.keys(exports)[0]?.startsWith('.');
  return isMap ? (exports as Record<string, unknown>) : { '.': exports };
}

/** The paths that an `exports` value leads to, under any conditions or only under `wanted`. */
function targetsOf(value: unknown, wanted?: RegExp): string[] {
  if (typeof value === 'string') return [path.posix.normalize(value)];
  return Object.entries(value ?? {})
    .filter(([condition]) => !/^typ(es|ings)/.test(condition) && (wanted?.test(condition) ?? true))
    .flatMap(([, inner]) => targetsOf(inner, wanted));
}

/** The main file of the package's ES build and of its CommonJS build, from its folder. */
export function entriesOf(pkg: PackageJson): { esm?: string; cjs?: string } {
  const main = exportsOf(pkg)?.['.'];
  return {
    esm: targetsOf(main ?? pkg.module ?? pkg.main, /^(import|module|default)$/)[0],
    cjs: targetsOf(main ?? pkg.main, /^(require|default)$/)[0],
  };
}

/** Some packages are nothing but subpaths. */
export function hasMain(folder: string, pkg: PackageJson): boolean {
  const exports = exportsOf(pkg);
  if (exports) return Boolean(exports['.']);
  const isIndex = (name: string): boolean => /^index\.([cm]?js|[jt]sx?|json)$/.test(name);
  return Boolean(pkg.main ?? pkg.module ?? pkg.browser) || readdirSync(folder).some(isIndex);
}

function filesIn(folder: string, prefix = ''): string[] {
  return readdirSync(path.join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(folder, `${prefix}${entry.name}/`) : prefix + entry.name,
    );
}

/** What `*` stands for where `text` fits `pattern`. */
export function starIn(pattern: string, text: string): string | undefined {
  const [start = '', end = ''] = pattern.split('*');
  const fits =
    text.length > start.length + end.length && text.startsWith(start) && text.endsWith(end);
  return fits ? text.slice(start.length, text.length - end.length) : undefined;
}

function subpathsByExports(
  exports: Record<string, unknown>,
  scripts: (kind?: RegExp) => string[],
): string[] {
  const keys = Object.keys(exports).filter((key) => key !== '.');
  const listed = keys.filter(
    (key) => !key.includes('*') && targetsOf(exports[key]).some((file) => ANY_SCRIPT.test(file)),
  );
  const matching = (key: string, target: string): string[] =>
    scripts(target.endsWith('*') ? undefined : ANY_SCRIPT).flatMap((file) => {
      const star = starIn(target, file);
      return star === undefined ? [] : key.replace('*', () => star);
    });
  const matched = keys
    .filter((key) => key.includes('*'))
    .flatMap((key) => targetsOf(exports[key]).flatMap((target) => matching(key, target)));
  return [...listed, ...matched].map((key) => key.slice('./'.length));
}

/**
 * A folder such as `dist` holds the package's modules if its entry is there and imports others.
 * With two entries both must: a CommonJS one may only pick among whole builds, as Vue 2's does.
 */
function moduleFolders(folder: string, pkg: PackageJson): string[] {
  const entries = Object.values(entriesOf(pkg)).flatMap((entry) => {
    const file = [entry, `${entry}.js`, `${entry}/index.js`]
      .map((each) => path.join(folder, each ?? ''))
      .find((each) => ANY_SCRIPT.test(each) && existsSync(each));
    const home = OTHER_BUILD.exec(entry ?? '')?.[0];
    if (!file || !home) return [];
    return { home, isModular: /(from|require\()\s*["']\.\.?\//.test(readFileSync(file, 'utf8')) };
  });
  return entries
    .map(({ home }) => home)
    .filter((home) => entries.every((entry) => entry.home !== home || entry.isModular));
}

/** The scripts that a package lets others import, by its `exports` or else by its files. */
export function candidatesOf(folder: string, pkg: PackageJson): Candidates {
  const usual = /\.tsx?$/.test(entriesOf(pkg).esm ?? '') ? ANY_SCRIPT : JAVASCRIPT;
  const commands = targetsOf(pkg.bin);
  let files: string[] | undefined;
  const scripts = (kind = usual): string[] => {
    files ??= filesIn(folder).filter(
      (file) => !NOT_FOR_IMPORT.test(file) && !commands.includes(file),
    );
    return files.filter((file) => kind.test(file)).sort();
  };
  const exports = exportsOf(pkg);
  const subpaths = exports ? subpathsByExports(exports, scripts) : scripts();
  const own = subpaths.length > 0 && hasMain(folder, pkg) ? moduleFolders(folder, pkg) : undefined;
  const isOtherBuild = (subpath: string): boolean => {
    const build = OTHER_BUILD.exec(subpath)?.[0];
    return (
      BUNDLE.test(subpath) || (build !== undefined && own !== undefined && !own.includes(build))
    );
  };

  const candidates: Candidates = new Map();
  for (const subpath of subpaths.filter((each) => !isOtherBuild(each))) {
    const key = subpath.replace(exports ? JAVASCRIPT : usual, '');
    if (FOR_TOOLS.test(key)) continue;
    const spellings = candidates.get(key) ?? (exports ? [] : [key]);
    candidates.set(key, [...new Set([...spellings, subpath])]);
  }
  return withFolders(candidates, !exports);
}

/** `a/index` is known as `a`, unless that is a file too. Such a folder may have a package.json. */
function withFolders(candidates: Candidates, opensFolders: boolean): Candidates {
  return new Map(
    [...candidates].map(([key, spellings]) => {
      const short = key.replace(/\/index$/, '');
      if (candidates.has(short)) return [key, spellings];
      return [short, opensFolders ? [short, ...spellings] : spellings];
    }),
  );
}
