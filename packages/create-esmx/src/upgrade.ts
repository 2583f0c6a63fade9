import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { insertLine } from './files.ts';
import { findSite } from './site.ts';
import { overrideLine } from './templates/index.ts';
import { carry, findTarballs, VENDOR } from './vendor.ts';

/** The files in which a site names its tarballs. Installing brings the lock file along. */
function namingFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory())
      return /^(node_modules|dist|\..*)$/.test(entry.name) ? [] : namingFiles(file);
    return ['package.json', 'pnpm-workspace.yaml'].includes(entry.name) ? [file] : [];
  });
}

export function upgrade(cwd: string, tarballs: string | undefined): string {
  const root = findSite(cwd);
  const old = findTarballs(path.join(root, VENDOR));
  const { vendor, files } = carry(tarballs);
  const renames = [...old]
    .filter(([name]) => vendor.has(name))
    .map(([name, file]) => [`${VENDOR}/${file}`, `${VENDOR}/${vendor.get(name)}`] as const)
    .filter(([from, to]) => from !== to);
  const added = [...vendor].filter(([name]) => !old.has(name));
  if (renames.length + added.length === 0) return 'The site has these packages already.';

  // New ones first and old ones last, so that every name leads to a file at every moment.
  for (const [, to] of renames) writeFileSync(path.join(root, to), files[to] as Buffer);
  for (const [name, file] of added) {
    writeFileSync(path.join(root, VENDOR, file), files[`${VENDOR}/${file}`] as Buffer);
    insertLine(
      path.join(root, 'pnpm-workspace.yaml'),
      /^overrides:$/,
      'below',
      overrideLine(name, file),
    );
  }
  for (const file of namingFiles(root)) {
    const text = readFileSync(file, 'utf8');
    const changed = renames.reduce((all, [from, to]) => all.replaceAll(from, to), text);
    if (changed !== text) writeFileSync(file, changed);
  }
  for (const [from] of renames) rmSync(path.join(root, from));
  return `Replaced ${renames.length} of Esmx's packages. Now run: npm install`;
}
