import type { App } from '../app.ts';
import type { Esmx } from '../esmx.ts';
import type { PackageJson } from './packages.ts';

/** The default export of `src/entry.node.ts`. */
export interface EsmxOptions {
  /** The module's folder. Default: the working directory. */
  root?: string;
  /** Production mode. Default: on, except for `dev`. */
  isProd?: boolean;
  /** The text in HTML that is replaced by the request's `base`, or `false` for none. */
  basePathPlaceholder?: string | false;
  modules?: ModuleOptions;
  packs?: PackOptions;
  store?: StoreOptions;
  /** Answers `/__esmx/status` with the live release of each module. Default: off. */
  statusEndpoint?: boolean;
  /** Sends render and loader times in a `Server-Timing` header. Default: off. */
  serverTiming?: boolean;
  /** Writes the declarations of its exports, and links those of its suppliers. Default: on. */
  types?: boolean;
  /** Chooses the builder. Default: the installed one that fits the module's dependencies. */
  devApp?(esmx: Esmx): App | Promise<App>;
  /** Starts the server. Default: `esmx.handler` on `PORT` and `HOST`. */
  server?(esmx: Esmx): unknown;
  /** Runs after a build, with `esmx.render` usable. */
  postBuild?(esmx: Esmx): unknown;
}

export interface ModuleOptions {
  /** Module name to its `dist` folder, or to a release store: a folder or a URL. */
  links?: Record<string, string>;
  /** Specifier to `provider/export`, where automatic sharing would not choose that. */
  imports?: Record<string, string | { client?: string; server?: string }>;
  exports?: ModuleExport[];
  /** No client or server entry. Default: whether those files are absent. */
  lib?: boolean;
}

/** `'pkg:react'`, `'root:src/routes.ts'`, or `{ routes: './src/routes.ts' }`. */
export type ModuleExport =
  string | Record<string, string | { client: string | false; server: string | false }>;

/** How a hub follows release stores. */
export interface StoreOptions {
  /** A folder or URL. Every linked module that this store holds is taken from it. */
  location?: string;
  /** Milliseconds between looks for new releases, or 0 for never. Default: 2000. */
  pollInterval?: number;
  /** Ed25519 keys as PEM text. If given, every release must be signed by one of them. */
  publicKeys?: string[];
  /** Sent with each request to a store that the hub names, such as `authorization`. */
  headers?: Record<string, string>;
  /** The folder for downloaded releases. Default: `node_modules/.cache/esmx/stores`. */
  cache?: string;
}

export interface PackOptions {
  enable?: boolean;
  /** Where the tarball goes, from the module's folder. Default: `dist/versions/latest.tgz`. */
  outputs?: string | string[];
  /** Returns the `package.json` to put in the tarball. */
  packageJson?(esmx: Esmx, pkg: PackageJson): PackageJson | Promise<PackageJson>;
  onBefore?(esmx: Esmx, pkg: PackageJson): unknown;
  onAfter?(esmx: Esmx, pkg: PackageJson, tarball: Buffer): unknown;
}
