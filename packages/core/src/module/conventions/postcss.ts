import { existsSync } from 'node:fs';
import path from 'node:path';
import { readPackageJson } from '../packages.ts';

const CODE = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

const NAMES = [
  ...[...CODE, '.json'].map((ending) => `postcss.config${ending}`),
  ...['', '.json', '.yaml', '.yml', ...CODE].map((ending) => `.postcssrc${ending}`),
  'package.json',
];

function packageField(folder: string, field: string): unknown {
  try {
    return existsSync(path.join(folder, 'package.json')) && readPackageJson(folder)[field];
  } catch {
    // Dev has to know what to watch even then, and whoever needs the file reports it.
    return undefined;
  }
}

function isWorkspace(folder: string): boolean {
  return (
    Boolean(packageField(folder, 'workspaces')) ||
    existsSync(path.join(folder, 'pnpm-workspace.yaml'))
  );
}

/** The module's folder, and those above it as far as the root of its workspace, if it has one. */
function foldersOf(root: string): string[] {
  const folders: string[] = [];
  for (let folder = root; !folders.includes(folder); folder = path.dirname(folder)) {
    folders.push(folder);
    if (isWorkspace(folder)) return folders;
  }
  return [root];
}

/** Where a module's PostCSS configuration may be. The first that is there counts. */
export function postcssPlaces(root: string): string[] {
  const prefixes = foldersOf(root).map((folder) => path.join(folder, path.sep));
  return prefixes.flatMap((prefix) => NAMES.map((name) => prefix + name));
}

export function findPostcssConfig(root: string): string | undefined {
  return postcssPlaces(root).find((file) =>
    file.endsWith('package.json') ? packageField(path.dirname(file), 'postcss') : existsSync(file),
  );
}
