import { mkdirSync, writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { type Env, EsmxError, type ImportMap, type Manifest } from '@esmx/import';
import { readJsonFile } from './disk/json-file.ts';
import { COMMAND } from './module/command.ts';
import type { ModuleConfig } from './module/module-config.ts';
import type { App } from './project/builder-contract.ts';
import { loadSourceOptions } from './project/load-options.ts';
import { localModule } from './project/local-module.ts';
import { checkedConfig } from './project/option-rules.ts';
import type { EsmxOptions } from './project/options.ts';
import { openProject, type Project } from './project/project.ts';
import type { OpenSource, SourceModule } from './project/source-module.ts';
import { Follower } from './release/follow/follower.ts';
import { Stores } from './release/follow/stores.ts';
import type { RenderContext, RenderContextOptions } from './render/render-context.ts';
import { Renderer } from './render/renderer.ts';
import { type Scene, SERVING } from './render/scene.ts';
import { diagnose } from './report/diagnostics.ts';
import { sendPlain } from './serve/errors.ts';
import { serveFiles } from './serve/files.ts';
import { Health } from './serve/health.ts';
import { guard, isOwnPath, type Middleware } from './serve/middleware.ts';
import { sendPage } from './serve/page.ts';
import { sendServerTiming } from './serve/server-timing.ts';
import { askToBeRecycled, tellPrimary } from './serve/workers/worker.ts';
import type { Linker } from './site/links.ts';
import { copyPublicFiles, importMapOf, staticImportPaths } from './site/queries.ts';
import { SourceSlot } from './site/source.ts';

/** The parts that core gives an `Esmx` of its own making, in order to keep a hand on them. */
export interface Wiring {
  sites?: SourceSlot;
  health?: Health;
  /** The command of a module that is opened for another's sake, with no `init` of its own. */
  command?: COMMAND;
  /** In dev: the one module to compile, inside a hub that is otherwise prebuilt. */
  focus?: Pick<Linker, 'name' | 'root'>;
}

type Serving = App & { scene(): Scene };

/** Opens source modules for a command, each with an `Esmx` of its own for its hooks. */
function sourceOpener(command: COMMAND): OpenSource {
  return async (root, files) => {
    const options = await loadSourceOptions(root, files);
    const sites = new SourceSlot();
    const esmx = new Esmx(options, { sites, command });
    return localModule({ config: esmx.moduleConfig, options, isProd: esmx.isProd, esmx, sites });
  };
}

/** The module in `root` with all that it links, as a build would find them. */
export async function openProjectAt(root: string): Promise<Project> {
  process.setSourceMapsEnabled(true);
  const open = sourceOpener(COMMAND.build);
  return openProject(await open(root), open);
}

/** One module, and through its links the whole site. Building and dev code load on first use. */
export class Esmx {
  readonly moduleConfig: ModuleConfig;
  readonly #options: EsmxOptions;
  readonly #sites: SourceSlot;
  readonly #focus: Wiring['focus'];
  readonly #serving: Serving;
  /** What answers requests: `#serving`, or in dev the session, which wraps the builder's app. */
  #app: App;
  #command: COMMAND | undefined;
  #stopTiming: (() => void) | undefined;

  /** Checks the options, and throws an `EsmxError` that lists what is wrong with them. */
  constructor(options?: EsmxOptions);
  /** @internal */
  constructor(options: EsmxOptions, wiring: Wiring);
  constructor(options: EsmxOptions = {}, wiring: Wiring = {}) {
    this.moduleConfig = checkedConfig(options);
    const { sites = new SourceSlot(), health = new Health(options.statusEndpoint) } = wiring;
    const renderer = new Renderer(this, sites, options.basePathPlaceholder);
    this.#options = options;
    this.#sites = sites;
    this.#focus = wiring.focus;
    this.#command = wiring.command;
    this.#serving = {
      middleware: serveFiles(sites, health),
      render: (given) => renderer.render(given),
      scene: () => renderer.scene(),
    };
    this.#app = this.#serving;
  }

  /** @internal */
  get [SERVING](): Serving {
    return this.#serving;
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
    if (this.#command) return this.#command;
    throw new EsmxError(diagnose.notReady('The command', 'esmx.init(command)'));
  }

  get isProd(): boolean {
    return this.#options.isProd ?? this.#command !== COMMAND.dev;
  }

  /**
   * Gets ready for a command: `start` links the built modules, `dev` starts the compilers,
   * `preview` builds and links, and `build` leaves the work to `build()`. It starts no server.
   */
  async init(command: COMMAND): Promise<void> {
    if (!Object.hasOwn(COMMAND, command)) {
      throw new EsmxError(diagnose.badUsage(`There is no command "${command}" to get ready for.`));
    }
    this.#command = command;
    process.setSourceMapsEnabled(true);
    if (command === COMMAND.preview) await this.build();
    if (command === COMMAND.dev) await this.#startDev();
    if (command === COMMAND.start) {
      const stores = new Stores(this.moduleConfig, this.#options.store);
      this.#sites.use(await Follower.start(this.moduleConfig, stores, askToBeRecycled));
    }
    if (this.#options.serverTiming) this.#stopTiming ??= sendServerTiming(this);
  }

  /**
   * Reads the linked modules and the stores again, and swaps to what has changed. It rejects with
   * an `EsmxError` for whatever it refuses, and the site goes on with what it had of that.
   */
  async reload(): Promise<void> {
    tellPrimary('reload');
    await this.#sites.source.reload();
  }

  /** Builds this module and the local ones that it links. `force` includes the unchanged. */
  async build(options: { force?: boolean } = {}): Promise<void> {
    this.#command ??= COMMAND.build;
    const { build } = await import('./build/build.ts');
    const began = performance.now();
    const project = await openProject(this.#asSource(), sourceOpener(this.#command));
    await build(project, options.force ?? false, began);
  }

  /** Stops whatever `init` started. */
  async destroy(): Promise<void> {
    this.#stopTiming?.();
    this.#stopTiming = undefined;
    await this.#sites.close();
  }

  render(options?: RenderContextOptions): Promise<RenderContext> {
    return this.#app.render(options);
  }

  /** Serves the modules' files and calls `next` for the rest. If `next` fails, it answers 500. */
  readonly middleware: Middleware = (req, res, next) => {
    if (!isOwnPath(req.url)) return sendPlain(res, 400);
    const { middleware } = this.#app;
    const { source } = this.#sites;
    guard(source, req, res, () => middleware(req, res, () => guard(source, req, res, next)));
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
    this.middleware(req, res, () => sendPage((all) => this.render(all), req, res, given));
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
    await copyPublicFiles(await this.#sites.source.settled(), this.resolvePath(folder));
  }

  async readJson<T = unknown>(file: string): Promise<T> {
    return this.readJsonSync<T>(file);
  }

  readJsonSync<T = unknown>(file: string): T {
    return readJsonFile<T>(this.resolvePath(file));
  }

  /** The manifests of one side, each after those of the modules that it links. */
  async getManifestList(env: Env): Promise<Manifest[]> {
    const { composition } = await this.#sites.source.settled();
    return [...composition.modules.values()].map((module) => module[env]);
  }

  /** With paths from the base on the client, and file URLs on the server. */
  async getImportMap(env: Env): Promise<ImportMap> {
    return importMapOf(await this.#sites.source.settled(), env);
  }

  /** The URLs of a specifier's file and of all that it imports statically; null if unknown. */
  async getStaticImportPaths(env: Env, specifier: string): Promise<string[] | null> {
    return staticImportPaths(await this.#sites.source.settled(), env, specifier);
  }

  #asSource(): SourceModule {
    const { moduleConfig: config, isProd } = this;
    return localModule({ config, options: this.#options, isProd, esmx: this, sites: this.#sites });
  }

  async #startDev(): Promise<void> {
    const { DevSession } = await import('./dev/session.ts');
    const subject = { hub: this.#asSource(), open: sourceOpener(COMMAND.dev), focus: this.#focus };
    const session = new DevSession(subject, this.#serving);
    this.#sites.use(session);
    this.#app = session.app;
    await session.open();
  }
}
