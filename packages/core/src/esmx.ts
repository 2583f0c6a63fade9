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
import { localModule, type Surroundings } from './project/local-module.ts';
import { checkedConfig } from './project/option-rules.ts';
import type { EsmxOptions } from './project/options.ts';
import { openProject, type Project } from './project/project.ts';
import type { SourceModule } from './project/source-module.ts';
import type { Sources, SourcesOptions } from './project/sources.ts';
import { Limits } from './render/limits.ts';
import type { RenderContext, RenderContextOptions } from './render/render-context.ts';
import { Renderer } from './render/renderer.ts';
import { type Scene, SERVING } from './render/scene.ts';
import { witnessErrors } from './render/witness.ts';
import { diagnose } from './report/diagnostics.ts';
import { Progress } from './report/progress.ts';
import { serveFiles } from './serve/files.ts';
import { Health } from './serve/health.ts';
import { sendNoPath } from './serve/methods.ts';
import { guard, isOwnPath, type Middleware } from './serve/middleware.ts';
import { type PageMaker, renderPage, sendPage } from './serve/page.ts';
import { withRequestSpans } from './serve/request-span.ts';
import { sendServerTiming } from './serve/server-timing.ts';
import { serveStages, stagingOf } from './serve/stages/middleware.ts';
import { keepTickShape } from './serve/tick-shape.ts';
import type { Linker } from './site/links.ts';
import { copyPublicFiles, importMapOf, staticImportPaths } from './site/queries.ts';
import type { Site } from './site/site.ts';
import { type SiteSource, SourceSlot } from './site/source.ts';

/** The parts that core gives an `Esmx` of its own making, in order to keep a hand on them. */
export interface Wiring {
  sites?: SourceSlot;
  health?: Health;
  /** Where `start` gets its site, if another process chooses it. */
  source?(): Promise<SiteSource>;
  /** Whether the options are those in `dist`, so that a trial's process can load them too. */
  hasBuiltOptions?: boolean;
  /** The command of a module that is opened for another's sake, with no `init` of its own. */
  command?: COMMAND;
  /** In dev: the one module to compile, inside a hub that is otherwise prebuilt. */
  focus?: Pick<Linker, 'name' | 'root'>;
  /** The command's environment, from before these options ran. Linked modules start from it. */
  env?: NodeJS.ProcessEnv;
}

type Serving = App & { scene(): Scene };

/** A source module for a command, with an `Esmx` of its own for its hooks. */
export function openHere(
  options: EsmxOptions,
  command: COMMAND,
  around?: Surroundings,
): SourceModule {
  const sites = new SourceSlot();
  const esmx = new Esmx(options, { sites, command });
  const { moduleConfig: config, isProd } = esmx;
  return localModule({ config, options, isProd, esmx, sites }, around);
}

/** Building code loads on first use. */
async function sourcesFor(given: Omit<SourcesOptions, 'local'>): Promise<() => Sources> {
  const { Sources } = await import('./project/sources.ts');
  const local: SourcesOptions['local'] = (options, around) =>
    openHere(options, given.command, around);
  return () => new Sources({ ...given, local });
}

/** Lends `use` the module in `root` with all that it links, as a build would find them. */
export async function withProjectAt<T>(
  root: string,
  use: (project: Project) => T | Promise<T>,
): Promise<T> {
  process.setSourceMapsEnabled(true);
  const command = COMMAND.build;
  // The caller may print a result for a program to read.
  const sources = (await sourcesFor({ command, env: { ...process.env }, output: 'stderr' }))();
  try {
    const isHere = root === process.cwd();
    const hub = isHere
      ? openHere(await loadSourceOptions(root), command)
      : await sources.open(root);
    return await use(await openProject(hub, sources));
  } finally {
    await sources.close();
  }
}

/** One module, and through its links the whole site. Building and dev code load on first use. */
export class Esmx {
  readonly moduleConfig: ModuleConfig;
  readonly #options: EsmxOptions;
  readonly #sites: SourceSlot;
  readonly #wiring: Wiring;
  readonly #serving: Serving;
  readonly #pages: PageMaker;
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
    const limits = new Limits(options);
    const renderer = new Renderer(this, sites, options.basePathPlaceholder, limits);
    this.#options = options;
    this.#sites = sites;
    this.#wiring = wiring;
    this.#command = wiring.command;
    this.#serving = {
      middleware: withRequestSpans(serveStages(sites, serveFiles(sites, health, limits))),
      render: (given) => renderer.render(given, stagingOf(sites.source, given)),
      scene: () => renderer.scene(),
    };
    this.#app = this.#serving;
    this.#pages = {
      render: (given) => this.render(given),
      inTurn: (given, answer) =>
        limits.inTurn(given.params, stagingOf(sites.source, given)?.site?.stage, answer),
    };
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
    keepTickShape();
    if (command === COMMAND.start || command === COMMAND.preview) witnessErrors(this.#sites);
    if (command === COMMAND.preview) await this.build();
    if (command === COMMAND.dev) await this.#startDev();
    if (command === COMMAND.start)
      this.#sites.use(await (this.#wiring.source?.() ?? this.#follow()));
    if (this.#options.serverTiming) this.#stopTiming ??= sendServerTiming(this);
  }

  /**
   * Reads the linked modules and the stores again, and swaps to what has changed. It rejects with
   * an `EsmxError` for whatever it refuses, and the site goes on with what it had of that.
   */
  async reload(): Promise<void> {
    await this.#sites.source.reload();
  }

  /** Builds this module and the local ones that it links. `force` includes the unchanged. */
  async build(options: { force?: boolean } = {}): Promise<void> {
    this.#command ??= COMMAND.build;
    const { build } = await import('./build/build.ts');
    const sources = (await this.#sources(this.#command))();
    const progress = new Progress();
    try {
      const hub = sources.adopt(this.#asSource(), this.#options);
      const project = await progress.during('opening the linked modules', () =>
        openProject(hub, sources),
      );
      await build(project, options.force ?? false, progress);
    } finally {
      progress.close();
      await sources.close();
    }
  }

  /** Stops whatever `init` started. */
  async destroy(): Promise<void> {
    this.#stopTiming?.();
    this.#stopTiming = undefined;
    await this.#sites.close();
  }

  render(options?: RenderContextOptions): Promise<RenderContext> {
    return renderPage((given) => this.#app.render(given), options);
  }

  /** Serves the modules' files and calls `next` for the rest. If `next` fails, it answers 500. */
  readonly middleware: Middleware = (req, res, next) => {
    if (!isOwnPath(req.url)) return sendNoPath(req, res);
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
    this.middleware(req, res, () => sendPage(this.#pages, req, res, given));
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
    const { composition } = await this.#site();
    return [...composition.modules.values()].map((module) => module[env]);
  }

  /** With paths from the base on the client, and file URLs on the server. */
  async getImportMap(env: Env): Promise<ImportMap> {
    return importMapOf(await this.#site(), env);
  }

  /** The URLs of a specifier's file and of all that it imports statically; null if unknown. */
  async getStaticImportPaths(env: Env, specifier: string): Promise<string[] | null> {
    return staticImportPaths(await this.#site(), env, specifier);
  }

  /** In a request, the site that its visitor gets. */
  #site(): Site | Promise<Site> {
    const { source } = this.#sites;
    return stagingOf(source)?.site ?? source.settled();
  }

  #sources(command: COMMAND): Promise<() => Sources> {
    return sourcesFor({ command, env: this.#wiring.env ?? { ...process.env }, output: 'stdout' });
  }

  #asSource(): SourceModule {
    const { moduleConfig: config, isProd } = this;
    return localModule({ config, options: this.#options, isProd, esmx: this, sites: this.#sites });
  }

  async #follow(): Promise<SiteSource> {
    const { followHere } = await import('./release/follow/here.ts');
    const { root } = this;
    const { store, trial, modules, isProd, basePathPlaceholder } = this.#options;
    const inline = { root, modules, isProd, basePathPlaceholder };
    const options = this.#wiring.hasBuiltOptions ? undefined : inline;
    return followHere(this.moduleConfig, { store, trial }, options);
  }

  async #startDev(): Promise<void> {
    const { DevSession } = await import('./dev/session.ts');
    const sources = await this.#sources(COMMAND.dev);
    const subject = {
      hub: this.#asSource(),
      options: this.#options,
      sources,
      focus: this.#wiring.focus,
    };
    const session = new DevSession(subject, this.#serving);
    this.#sites.use(session);
    this.#app = session.app;
    await session.open();
  }
}
