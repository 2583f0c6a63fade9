export interface ModuleOptions {
  /** Module name to its `dist` folder, or to a release store: a folder or a URL. */
  links?: Record<string, string>;
  /** Specifier to `provider/export`, where automatic sharing would not choose that. */
  imports?: Record<string, string | { client?: string; server?: string }>;
  /** Specifier to the one that is imported in its place, by all code but the packages named here. */
  aliases?: Record<string, string>;
  exports?: ModuleExport[];
  /** Packages that server code takes from the hub's node_modules, unbundled, such as native addons. */
  external?: string[];
  /** No client or server entry. Default: whether those files are absent. */
  lib?: boolean;
}

/** `'pkg:react'`, `'root:src/routes.ts'`, or `{ routes: './src/routes.ts' }`. */
export type ModuleExport =
  string | Record<string, string | { client: string | false; server: string | false }>;

/** How a hub follows release stores. */
export interface StoreOptions {
  /** A folder, a URL or `s3://bucket/prefix`. Every linked module that it holds is taken from it. */
  location?: string;
  /**
   * Makes this module a remote of the hub of that name in the store, or with `true` of the store's
   * only one. It links that site's providers, and `esmx dev` shows it inside that hub.
   */
  hub?: string | true;
  /** Also takes the modules at `location` that nothing links, if they have a `mount`. Default: off. */
  mounts?: boolean;
  /** Milliseconds between looks for new releases, or 0 for never. Default: 2000. */
  pollInterval?: number;
  /** Ed25519 keys as PEM text. If given, every release must be signed by one of them. */
  publicKeys?: string[];
  /** Sent with each request to a store that the hub names, such as `authorization`. */
  headers?: Record<string, string>;
  /** The folder for downloaded releases. Default: `node_modules/.cache/esmx/stores`. */
  cache?: string;
}

/** The limits of the process in which a hub tries a release. */
export interface TrialOptions {
  /** Milliseconds for each import and each page. Default: 10000. */
  timeout?: number;
  /** Megabytes for the whole process. Default: 1024, or half of a container's limit if less. */
  memory?: number;
}
