import { existsSync } from 'node:fs';
import path from 'node:path';
import { refuse } from '../diagnostics.ts';
import type { Files } from '../files.ts';
import type { Vendor } from '../vendor.ts';
import { FRAMEWORKS, type FrameworkName } from './frameworks.ts';
import { moduleFiles, quote } from './module.ts';
import { mountOptions, remoteSources } from './workspace.ts';

/** The published site that a remote in a repository of its own belongs to. */
export interface Home {
  /** A URL, or a folder that is absolute or counts from the remote's. */
  store: string;
  hub: string | undefined;
}

const isUrl = (store: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(store);

/** `store` is as it was typed in `cwd`. */
export function homeOf(store: string, hub: string | undefined, cwd: string, remote: string): Home {
  if (store === '' || hub === '') throw refuse.usage(`--${store ? 'hub' : 'store'} is empty.`);
  if (isUrl(store)) return { store, hub };
  const folder = path.resolve(cwd, store);
  if (!existsSync(path.join(folder, 'store.json'))) throw refuse.noStore(folder);
  const relative = path.relative(remote, folder).replaceAll(path.sep, '/');
  return { store: path.isAbsolute(store) ? folder : relative, hub };
}

/** The options that join a remote to its site, as lines of code. */
export function homeOptions({ store, hub }: Home): string[] {
  return [
    "// The providers, and in dev the shell, come from this store's hub.",
    `store: { location: ${quote(store)}, hub: ${hub ? quote(hub) : true} },`,
  ];
}

export const PROXY_HINT = [
  "// The hub's own server does not run in dev. To reach its API, name a running site:",
  "// proxy: { '/api': 'https://staging.example.com' },",
];

/** What reading the store needs installed. */
export function storeClient({ store }: Home): Record<string, string> {
  return /^s3:/i.test(store) ? { '@aws-sdk/client-s3': '^3.700.0' } : {};
}

/** How a remote gets from its folder to the live site. */
export function wayToGoLive(name: string, home: Home | undefined): string {
  const route = `  { path: ${quote(path.posix.basename(name))}, lazy: () => import(${quote(`${name}/routes`)}) }`;
  if (!home)
    return `Link it in the hub's options. Unless the hub imports esmx:mounts, give it a route there:\n\n${route}`;
  const word = /^[\w@:./-]+$/.test(home.store)
    ? home.store
    : `'${home.store.replaceAll("'", `'\\''`)}'`;
  // A web server can only be read.
  const target = /^https?:/i.test(home.store)
    ? "<the folder or bucket behind the store's URL>"
    : word;
  return `To release it:\n\n  npx esmx build\n  npx esmx publish ${target}\n\nA hub with store.mounts then shows it by itself. Any other links ${quote(name)} to the store, and gives it a route:\n\n${route}`;
}

export function remoteAlone(vendor: Vendor, name: string, kind: FrameworkName, home: Home): Files {
  const spec = {
    name,
    framework: FRAMEWORKS[kind],
    packages: storeClient(home),
    exports: ["{ routes: './src/routes.ts' }"],
    options: [...mountOptions(name), ...homeOptions(home), ...PROXY_HINT],
    dev: 'esmx dev',
  };
  return {
    ...moduleFiles(spec, { vendor, inWorkspace: false }),
    // The hub may be of any framework.
    ...remoteSources(name, kind, { joinsHub: false }),
  };
}
