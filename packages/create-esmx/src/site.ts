import { existsSync } from 'node:fs';
import path from 'node:path';
import { refuse } from './diagnostics.ts';
import { VENDOR } from './vendor.ts';

/** The root of the site around a folder. */
export function findSite(folder: string): string {
  if (existsSync(path.join(folder, VENDOR))) return folder;
  if (folder === path.dirname(folder)) throw refuse.noSite(`a site that carries Esmx in ${VENDOR}`);
  return findSite(path.dirname(folder));
}
