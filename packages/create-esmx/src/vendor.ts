import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { refuse } from './diagnostics.ts';
import type { Files } from './files.ts';

/** Where a site carries Esmx's packages, which no registry has. */
export const VENDOR = 'vendor/esmx';

/**
 * Each package, with those of ours that it needs. A site lists all, so that none is looked up. npm
 * still asks ahead for a dependency that sorts after its dependent, which is why core's is a peer.
 */
const NEEDS: Record<string, string[]> = {
  '@esmx/import': [],
  '@esmx/core': ['@esmx/import'],
  '@esmx/rspack': [],
  '@esmx/rspack-react': ['@esmx/rspack'],
  '@esmx/rspack-vue': ['@esmx/rspack'],
  '@esmx/vite': ['@esmx/import'],
  '@esmx/router': [],
  '@esmx/router-react': ['@esmx/router'],
  '@esmx/router-vue': ['@esmx/router'],
  '@esmx/class-state': [],
  '@esmx/fetch': [],
  'create-esmx': [],
};

/** Those that a site of 0.1.0 does not carry. */
const NEWER = ['@esmx/vite'];

/** By package name, its tarball's name in `VENDOR`. */
export type Vendor = ReadonlyMap<string, string>;

/** The tarballs in a folder, whether `npm pack` named them or a site did. */
export function findTarballs(folder: string | undefined): Vendor {
  const names = folder && existsSync(folder) ? readdirSync(folder).sort() : [];
  return new Map(
    Object.keys(NEEDS).flatMap((name): [string, string][] => {
      const pattern = new RegExp(`^${name.replace('@', '').replace('/', '-')}-\\d.*\\.tgz$`);
      const file = names.findLast((each) => pattern.test(each));
      if (!file && !NEWER.includes(name)) throw refuse.noTarballs(folder);
      return file ? [[name, file]] : [];
    }),
  );
}

/** A folder's tarballs as a site carries them: named by content, or npm would install a stale one. */
export function carry(folder: string | undefined): { vendor: Vendor; files: Files } {
  const vendor = new Map<string, string>();
  const files: Files = {};
  for (const [name, file] of findTarballs(folder)) {
    const content = readFileSync(path.join(folder as string, file));
    const hash = createHash('sha256').update(content).digest('hex').slice(0, 10);
    vendor.set(name, file.replace(/(-[\da-f]{10})?\.tgz$/, `-${hash}.tgz`));
    files[`${VENDOR}/${vendor.get(name)}`] = content;
  }
  return { vendor, files };
}

/** Dependencies on our packages and all that they need, for a package.json at `up` from the site. */
export function ours(vendor: Vendor, up: string, names: string[]): Record<string, string> {
  const all = names.flatMap((name) => [name, ...(NEEDS[name] ?? [])]);
  if (!all.every((name) => vendor.has(name))) throw refuse.olderSite();
  return Object.fromEntries(all.map((name) => [name, `file:${up}${VENDOR}/${vendor.get(name)}`]));
}
