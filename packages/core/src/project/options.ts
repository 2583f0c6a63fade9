import type { Esmx } from '../esmx.ts';
import type { MountOptions } from '../module/mount.ts';
import type { PackageJson } from '../module/packages.ts';
import type { ModuleOptions, StoreOptions, TrialOptions } from '../module/settings.ts';
import type { App } from './builder-contract.ts';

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
  /** In a remote: the prefix that it claims. */
  mount?: MountOptions;
  /** Pages that a hub renders on trial before a release gets visitors. Default: the mount's path. */
  checkPaths?: string[];
  /** In a hub: the limits under which it tries a release. */
  trial?: TrialOptions;
  /** How many milliseconds an idle connection stays open. Default: 65000, or the server's own. */
  keepAliveTimeout?: number;
  /** Answers `/__esmx/status` with the live release of each module. Default: off. */
  statusEndpoint?: boolean;
  /** Sends render and loader times in a `Server-Timing` header. Default: off. */
  serverTiming?: boolean;
  /** Milliseconds that a request has for its page; then it gets a 504. Default: 10000. */
  requestTimeout?: number;
  /** The most pages that one process has in progress; more get a 503. Default: 1000. */
  maxRenders?: number;
  /** Writes the declarations of its exports, and links those of its suppliers. Default: on. */
  types?: boolean;
  /** In dev: sends requests on to other servers, by path prefix or by a pattern that begins `^`. */
  proxy?: Record<string, string | ProxyOptions>;
  /** Chooses the builder. Default: the installed one that fits the module's dependencies. */
  devApp?(esmx: Esmx): App | Promise<App>;
  /** Starts the server. Default: `esmx.handler` on `PORT` and `HOST`. */
  server?(esmx: Esmx): unknown;
  /** Runs after a build, with `esmx.render` usable. */
  postBuild?(esmx: Esmx): unknown;
}

export interface ProxyOptions {
  /** An `http:`, `https:`, `ws:` or `wss:` URL. Its path goes before the request's. */
  target: string;
  /** Sends the target's name as `Host`. Default: off, but on where the rule is only a URL. */
  changeOrigin?: boolean;
  /** Gives the path to ask the target for. Both include the query. */
  rewrite?(path: string): string;
  /** Passes WebSockets on too. Default: whether the target is `ws:` or `wss:`. */
  ws?: boolean;
  /** Checks the target's certificate. Default: on. */
  secure?: boolean;
  /** Added to each request. */
  headers?: Record<string, string>;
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
