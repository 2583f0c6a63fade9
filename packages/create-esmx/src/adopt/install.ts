// What the project needs in order to install Esmx.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Files } from '../files.ts';
import { siteAround } from '../site.ts';
import { FRAMEWORKS } from '../templates/frameworks.ts';
import { NO_REGISTRY, pnpmOverrides, siteFiles } from '../templates/index.ts';
import { type Home, storeClient } from '../templates/remote.ts';
import { carry, findTarballs, ours, VENDOR, type Vendor } from '../vendor.ts';
import type { Adoptee, PackageJson } from './project.ts';
import type { Settings } from './settings.ts';
import type { Note } from './startup.ts';
import { readText } from './text.ts';

export interface Supply {
  vendor: Vendor;
  /** The way from the project to the folder that has `VENDOR`. */
  up: string;
  files: Files;
}

/** A project inside a site takes that one's packages. Any other gets its own. */
export function supplyOf(root: string, tarballs: string | undefined, note: Note): Supply {
  const site = siteAround(root);
  if (site) {
    const up = path.relative(root, site).replaceAll(path.sep, '/');
    return { vendor: findTarballs(path.join(site, VENDOR)), up: up && `${up}/`, files: {} };
  }
  const { vendor, files } = carry(tarballs);
  const has = (file: string): boolean => existsSync(path.join(root, file));
  if (has('.npmrc'))
    note(
      '.npmrc',
      `needs this line, so that no other project's @esmx is ever installed: ${NO_REGISTRY}`,
    );
  else files['.npmrc'] = siteFiles(vendor)['.npmrc'] as string;
  if (has('pnpm-workspace.yaml'))
    note('pnpm-workspace.yaml', `needs these lines:\n${pnpmOverrides(vendor)}`);
  else if (has('pnpm-lock.yaml')) files['pnpm-workspace.yaml'] = pnpmOverrides(vendor);
  if (has('yarn.lock'))
    note(
      'yarn.lock',
      "is Yarn's, which is untested. It needs each @esmx dependency under resolutions too",
    );
  return { vendor, up: '', files };
}

export function noteOutput({ root, tool }: Adoptee, note: Note): void {
  if (tool === 'Vite')
    note('dist', 'is written by both "vite build" and "esmx build", and holds the later one');
  const lines = existsSync(path.join(root, '.gitignore'))
    ? readText(root, '.gitignore', { exact: false }).content.split('\n')
    : undefined;
  if (lines && !lines.some((line) => /^\/?dist\/?$/.test(line.trim())))
    note('.gitignore', 'does not list dist, which "esmx build" writes');
}

type Additions = Required<Pick<PackageJson, 'scripts' | 'dependencies' | 'devDependencies'>>;

/** Nothing that the project has already is among them. */
export function additionsTo(
  app: Adoptee,
  { vendor, up }: Supply,
  settings: Settings,
  home: Home | undefined,
): Additions {
  const { adapter, packages } = FRAMEWORKS[app.framework];
  const lacking = (all: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => app.rangeOf(name) === undefined));
  const scripts = { ...(home && { 'esmx:dev': 'esmx dev' }), 'esmx:build': 'esmx build' };
  return {
    scripts: Object.fromEntries(
      Object.entries(scripts).filter(([name]) => !app.pkg.scripts?.[name]),
    ),
    dependencies: lacking({ ...ours(vendor, up, [adapter]), ...packages }),
    devDependencies: lacking({
      ...ours(vendor, up, ['@esmx/core', settings.builder, 'create-esmx']),
      ...settings.tools,
      ...(home && storeClient(home)),
    }),
  };
}

/** The project's package.json with the additions, laid out and saved as it was. */
export function packageWith({ pkg, pkgText }: Adoptee, { scripts, ...lists }: Additions): Buffer {
  const next = { ...pkg, scripts: { ...pkg.scripts, ...scripts } };
  for (const field of ['dependencies', 'devDependencies'] as const) {
    const all = Object.entries({ ...pkg[field], ...lists[field] });
    next[field] = Object.fromEntries(all.sort(([a], [b]) => a.localeCompare(b, 'en')));
  }
  const margin = /^[ \t]+/m.exec(pkgText.content)?.[0] ?? '  ';
  return pkgText.encode(`${JSON.stringify(next, null, margin)}\n`);
}
