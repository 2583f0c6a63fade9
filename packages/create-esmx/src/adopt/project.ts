import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { intersects, validRange } from 'semver';
import { refuse } from '../diagnostics.ts';
import type { FrameworkName } from '../templates/frameworks.ts';
import { readText, type Text } from './text.ts';

export interface PackageJson {
  name?: string;
  proxy?: unknown;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** What a project's package.json says of it. */
export interface Adoptee {
  root: string;
  name: string;
  pkg: PackageJson;
  pkgText: Text;
  tool: 'Vite' | 'create-react-app';
  framework: FrameworkName;
  /** The package of the framework's usual router, if the project has it. */
  router: string | undefined;
  /** The range of a dependency. Where that is no range, as `catalog:` is, the installed version. */
  rangeOf(name: string): string | undefined;
}

const ENDINGS = ['.tsx', '.ts', '.jsx', '.js', '.mts', '.mjs'];

/** The script that an import of this path would find. */
export function findScript(root: string, file: string): string | undefined {
  return ['', ...ENDINGS, ...ENDINGS.map((ending) => `/index${ending}`)]
    .map((ending) => path.posix.normalize(file + ending))
    .filter((each) => ENDINGS.includes(path.extname(each)))
    .find((each) => existsSync(path.join(root, each)) && statSync(path.join(root, each)).isFile());
}

function parsePackage({ content }: Text): PackageJson {
  try {
    return { ...JSON.parse(content) };
  } catch (error) {
    throw refuse.unreadable(
      'package.json',
      (error as Error).message,
      'Mend it, and run the command again.',
    );
  }
}

type RangeOf = Adoptee['rangeOf'];

function rangesOf(root: string, pkg: PackageJson): RangeOf {
  const declared = { ...pkg.devDependencies, ...pkg.dependencies };
  return (name) => {
    if (declared[name] === undefined || validRange(declared[name])) return declared[name];
    const installed = `node_modules/${name}/package.json`;
    return existsSync(path.join(root, installed))
      ? JSON.parse(readText(root, installed).content).version
      : '*';
  };
}

export const accepts = (range: string | undefined, versions: string): boolean =>
  range !== undefined && intersects(range, versions);

/** Each framework's package and its routers', with the versions that Esmx runs. */
const SUPPORTED: Record<FrameworkName, [string, string][]> = {
  react: [
    ['react', '^18.2 || ^19'],
    ['react-router-dom', '>=6.4'],
    ['react-router', '>=6.4'],
  ],
  vue3: [
    ['vue', '^3.5'],
    ['vue-router', '^4 || ^5'],
  ],
  vue2: [
    ['vue', '^2.7'],
    ['vue-router', '^3.5'],
  ],
};

function frameworkOf(rangeOf: RangeOf): FrameworkName {
  if (rangeOf('react-dom') !== undefined) return 'react';
  if (rangeOf('vue') !== undefined) return accepts(rangeOf('vue'), '>=3') ? 'vue3' : 'vue2';
  throw refuse.cannotAdopt('Its package.json lists neither React DOM nor Vue.');
}

function toolOf(rangeOf: RangeOf): Adoptee['tool'] {
  if (rangeOf('vite') !== undefined) return 'Vite';
  if (rangeOf('react-scripts') !== undefined) return 'create-react-app';
  throw refuse.cannotAdopt('Its package.json lists neither vite nor react-scripts.');
}

function nameOf(pkg: PackageJson, rangeOf: RangeOf): string {
  const name = typeof pkg.name === 'string' ? pkg.name : '';
  if (/^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i.test(name) && rangeOf(name) === undefined)
    return name;
  throw refuse.cannotAdopt(
    `A remote is imported by the name in its package.json, and "${name}" cannot be that.`,
    "Give it a name of letters, digits and dashes that is no dependency's.",
  );
}

export function openAdoptee(root: string): Adoptee {
  if (!existsSync(path.join(root, 'package.json')))
    throw refuse.cannotAdopt('It has no package.json.');
  const pkgText = readText(root, 'package.json');
  const pkg = parsePackage(pkgText);
  const rangeOf = rangesOf(root, pkg);
  const [tool, framework] = [toolOf(rangeOf), frameworkOf(rangeOf)];
  const used = SUPPORTED[framework].filter(([name]) => rangeOf(name) !== undefined);
  for (const [name, versions] of used) {
    if (accepts(rangeOf(name), versions)) continue;
    throw refuse.cannotAdopt(
      `It is on ${name} ${rangeOf(name)}, and Esmx runs ${versions}.`,
      `Upgrade ${name}, and run the command again.`,
    );
  }
  return {
    root,
    name: nameOf(pkg, rangeOf),
    pkg,
    pkgText,
    tool,
    framework,
    router: used[1]?.[0],
    rangeOf,
  };
}
