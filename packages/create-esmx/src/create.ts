import path from 'node:path';
import { writeNew } from './files.ts';
import { siteFiles, TEMPLATES } from './templates/index.ts';
import { carry } from './vendor.ts';

export function create(folder: string, template: string, tarballs: string | undefined): string {
  const { vendor, files } = carry(tarballs);
  // The name stands in code and in markup too, so it keeps to plain characters.
  const plain = path.basename(folder).normalize('NFD').toLowerCase().replace(/\p{M}/gu, '');
  const name = plain.match(/[a-z\d]+/g)?.join('-') ?? 'site';
  // A module named after a package would take that package's imports.
  const safe = /^(react|react-dom|vue|lodash|hub)$/.test(name) ? `${name}-site` : name;
  writeNew(folder, { ...files, ...siteFiles(vendor), ...TEMPLATES[template]?.(vendor, safe) });
  return `Made ${folder}. In that folder, run:\n\n  npm install\n  npm run dev`;
}
