import path from 'node:path';
import { readPackageJson } from '../module/packages.ts';

/** Our packages that run in pages. Vite must load them, not Node, for the plugin to link them. */
export const OUR_PACKAGES = /\/node_modules\/@esmx\/(router[\w-]*|class-state|fetch)\/dist\//;

/**
 * What a `#name` in one of our packages stands for. Vitest leaves out `browser` even under jsdom,
 * and other people's packages count on that, so the conditions are not set for all.
 */
export function resolvePrivate(
  specifier: string,
  importer: string,
  conditions: string[],
): string | null {
  const [, folder] = /^(.*\/(?:router[\w-]*|class-state|fetch))\/dist\//.exec(importer) ?? [];
  const { name, imports } = folder ? readPackageJson(folder) : {};
  if (!folder || !name?.startsWith('@esmx/')) return null;
  const targets = (imports as Record<string, Record<string, string>>)[specifier] ?? {};
  const [, file] =
    Object.entries(targets).find(([key]) => [...conditions, 'default'].includes(key)) ?? [];
  return file ? path.posix.join(folder, file) : null;
}
