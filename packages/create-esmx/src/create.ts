import path from 'node:path';
import { type Files, writeNew } from './files.ts';
import type { FrameworkName } from './templates/frameworks.ts';
import { siteFiles, TEMPLATES } from './templates/index.ts';
import { type Home, remoteAlone, wayToGoLive } from './templates/remote.ts';
import { carry, type Vendor } from './vendor.ts';

function nameOf(folder: string): string {
  // The name stands in code and in markup too, so it keeps to plain characters.
  const plain = path.basename(folder).normalize('NFD').toLowerCase().replace(/\p{M}/gu, '');
  const name = plain.match(/[a-z\d]+/g)?.join('-') ?? 'site';
  // A module named after a package would take that package's imports.
  return /^(react|react-dom|vue|lodash|hub)$/.test(name) ? `${name}-site` : name;
}

function make(
  folder: string,
  tarballs: string | undefined,
  own: (vendor: Vendor) => Files | undefined,
): string {
  const { vendor, files } = carry(tarballs);
  writeNew(folder, { ...files, ...siteFiles(vendor), ...own(vendor) });
  return `Made ${folder}. In that folder, run:\n\n  npm install\n  npm run dev`;
}

export function create(folder: string, template: string, tarballs: string | undefined): string {
  return make(folder, tarballs, (vendor) => TEMPLATES[template]?.(vendor, nameOf(folder)));
}

export function createRemote(
  folder: string,
  kind: FrameworkName,
  home: Home,
  tarballs: string | undefined,
): string {
  const name = nameOf(folder);
  const made = make(folder, tarballs, (vendor) => remoteAlone(vendor, name, kind, home));
  return `${made}\n\n${wayToGoLive(name, home)}`;
}
