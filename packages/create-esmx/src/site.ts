import { existsSync } from 'node:fs';
import path from 'node:path';
import { refuse } from './diagnostics.ts';
import { VENDOR } from './vendor.ts';

/** The root of the site around a folder, if there is one. */
export function siteAround(folder: string): string | undefined {
  if (existsSync(path.join(folder, VENDOR))) return folder;
  return folder === path.dirname(folder) ? undefined : siteAround(path.dirname(folder));
}

export function findSite(folder: string): string {
  const root = siteAround(folder);
  if (!root) throw refuse.noSite(`a site that carries Esmx in ${VENDOR}`);
  return root;
}
