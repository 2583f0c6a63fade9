import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { type Env, EsmxError, type ImportMap, type Manifest } from '@esmx/import';
import type { App, Middleware } from './app.ts';
import { COMMAND } from './command.ts';
import { type ModuleConfig, resolveModuleConfig } from './config/module-config.ts';
import type { EsmxOptions } from './config/options.ts';
import { createApp } from './create-app.ts';
import { diagnose } from './diagnostics.ts';
import { sendPlain } from './http/errors.ts';
import { guard, isOwnPath } from './http/middleware.ts';
import { sendPage } from './http/page.ts';
import { readJsonFile } from './json-file.ts';
import { sendServerTiming } from './operate/timings.ts';
import { tellPrimary } from './operate/worker.ts';
import type { RenderContext, RenderContextOptions } from './render/render-context.ts';
import { copyPublicFiles, importMapOf, staticImportPaths } from './site/queries.ts';
import { createState, type State, settledSite } from './state.ts';
import { Follower } from './store/follow/follower.ts';
import { Stores } from './store/follow/stores.ts';

/** One module, and through its links the whole site. Building and dev code load on first use. */
export class Esmx {
  readonly moduleConfig: ModuleConfig;
  readonly #state: State;
  readonly #serving: App;
  #stopTiming: (() => void) | undefined;

  /** Checks the options, and throws an `EsmxError` that lists what is wrong with them. */
  constructor(options: EsmxOptions = {}) {
    this.moduleConfig = resolveModuleConfig(options);
    this.#state = createState(this, options, (linked) => new Esmx(linked));
    this.#serving = createApp(this);
  }

  get name(): string {
    return this.moduleConfig.name;
  }

  get root(): string {
    return this.moduleConfig.root;
  }

  /** Where the module's files are served, from the base. */
  get basePath(): string {
    return `/${this.name}/`;
  }

  get command(): COMMAND {
    if (this.#state.command) return this.#state.command;
    throw new EsmxError(diagnose.notReady('The command', 'esmx.init(command)'));
  }

  get isProd(): boolean {
    return this.#state.options.isProd ?? this.#state.command !== COMMAND.dev;
  }

  /**
   * Gets ready for a command: `start` links the built modules, `dev` starts the compilers,
   * `preview` builds and links, and `build` leaves the work to `build()`. It starts no server.
   */
  async init(command: COMMAND): Promise<void> {
    if (!Object.hasOwn(COMMAND, command)) {
      throw new EsmxError(diagnose.badUsage(`There is no command "${command}" to get ready for.`));
    }
    this.#state.command = command;
    process.setSourceMapsEnabled(true);
    if (command === COMMAND.preview) await this.build();
    if (command === COMMAND.dev) await (await import('./dev/session.ts')).startDevSession(this);
    if (command === COMMAND.start) {
      const stores = new Stores(this.moduleConfig, this.#state.options.store);
      this.#state.sites = await Follower.start(this.moduleConfig, stores);
    }
    if (this.#state.options.serverTiming) this.#stopTiming ??= sendServerTiming(this);
  }

  /**
   * Reads the linked modules and the stores again, and swaps to what has changed. It rejects with
   * an `EsmxError` for whatever it refuses, and the site goes on with what it had of that.
   */
  async reload(): Promise<void> {
    const { sites } = this.#state;
    if (!sites?.reload) throw new EsmxError(diagnose.notReady('Reloading', "esmx.init('start')"));
    tellPrimary('reload');
    await sites.reload();
  }

  /** Builds this module and the local ones that it links. `force` includes the unchanged. */
  async build(options: { force?: boolean } = {}): Promise<void> {
    this.#state.command ??= COMMAND.build;
    await (await import('./build/build.ts')).build(this, options.force ?? false);
  }

  /** Stops whatever `init` started. */
  async destroy(): Promise<void> {
    this.#stopTiming?.();
    this.#stopTiming = undefined;
    await this.#state.sites?.close?.();
    this.#state.sites = undefined;
  }

  render(options?: RenderContextOptions): Promise<RenderContext> {
    return (this.#state.app ?? this.#serving).render(options);
  }

  /** Serves the modules' files and calls `next` for the rest. If `next` fails, it answers 500. */
  readonly middleware: Middleware = (req, res, next) => {
    if (!isOwnPath(req.url)) return sendPlain(res, 400);
    const { middleware } = this.#state.app ?? this.#serving;
    guard(this, req, res, () => middleware(req, res, () => guard(this, req, res, next)));
  };

  /**
   * A whole request listener: files, pages, redirects, streaming and errors. The entry gets
   * `{ url, req, res }` as `rc.params`. A function in place of `options`, as Express passes, is
   * ignored.
   */
  readonly handler = (
    req: IncomingMessage,
    res: ServerResponse,
    options?: RenderContextOptions | ((...args: never[]) => unknown),
  ): void => {
    const given = typeof options === 'object' ? options : {};
    this.middleware(req, res, () => sendPage(this, req, res, given));
  };

  /** An absolute path, from the module's folder. */
  resolvePath(...segments: string[]): string {
    return path.resolve(this.root, ...segments);
  }

  /** Writes a file, making its folder if need be. */
  async write(file: string, data: string | Uint8Array): Promise<void> {
    await mkdir(path.dirname(this.resolvePath(file)), { recursive: true });
    await writeFile(this.resolvePath(file), data);
  }

  writeSync(file: string, data: string | Uint8Array): void {
    mkdirSync(path.dirname(this.resolvePath(file)), { recursive: true });
    writeFileSync(this.resolvePath(file), data);
  }

  /** Copies every module's public files to `<folder>/<name>/`, for a static site or a CDN. */
  async writeAssets(folder: string): Promise<void> {
    await copyPublicFiles(await settledSite(this), this.resolvePath(folder));
  }

  async readJson<T = unknown>(file: string): Promise<T> {
    return this.readJsonSync<T>(file);
  }

  readJsonSync<T = unknown>(file: string): T {
    return readJsonFile<T>(this.resolvePath(file));
  }

  /** The manifests of one side, each after those of the modules that it links. */
  async getManifestList(env: Env): Promise<Manifest[]> {
    const { composition } = await settledSite(this);
    return [...composition.modules.values()].map((module) => module[env]);
  }

  /** With paths from the base on the client, and file URLs on the server. */
  async getImportMap(env: Env): Promise<ImportMap> {
    return importMapOf(await settledSite(this), env);
  }

  /** The URLs of a specifier's file and of all that it imports statically; null if unknown. */
  async getStaticImportPaths(env: Env, specifier: string): Promise<string[] | null> {
    return staticImportPaths(await settledSite(this), env, specifier);
  }
}
