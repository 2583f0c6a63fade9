import { randomUUID } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { EventEmitter, once } from 'node:events';
import { type Diagnostic, EsmxError } from '@esmx/import';
import type { App } from '../app.ts';
import type { Project } from '../build/project.ts';
import { sharingIn } from '../build/sharing.ts';
import { createApp } from '../create-app.ts';
import type { Esmx } from '../esmx.ts';
import { trackedSet } from '../render/tracking.ts';
import type { PublicFile } from '../site/public-files.ts';
import { Site, type SiteSource } from '../site/site.ts';
import { type DevHooks, stateOf } from '../state.ts';
import { DevStores } from '../store/follow/dev-stores.ts';
import { Stores } from '../store/follow/stores.ts';
import { BackgroundTypes } from '../types/background.ts';
import { LiveModule } from './live-module.ts';
import { devMiddleware } from './middleware.ts';
import { DevPages } from './pages.ts';
import { problemsOf } from './problems.ts';
import { openDevProject } from './project.ts';
import { watchFiles } from './watch-files.ts';

/** Where the router reports a failure that it kept from the rest of the page. */
const ERROR_CHANNEL = 'esmx:error';

export async function startDevSession(hub: Esmx): Promise<void> {
  const session = new DevSession(hub);
  const serving = createApp(hub);
  const app = (): App => session.hubApp ?? serving;
  const middleware = devMiddleware(hub, {
    pages: session.pages,
    liveFile: (url) => session.liveFile(url),
    rest: (req, res, next) => app().middleware(req, res, next),
  });
  const state = stateOf(hub);
  state.sites = session;
  state.dev = session;
  state.app = { middleware, render: (options) => app().render(options) };
  await session.open();
}

/** Keeps a site linked from the compilers' output. A save is a deploy: link again, and swap. */
class DevSession implements SiteSource, DevHooks {
  current: Site | undefined;
  readonly pages = new DevPages();
  readonly #hub: Esmx;
  readonly #stores: DevStores;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  /** The failures that each render lived through. */
  readonly #contained = new WeakMap<object, Diagnostic[]>();
  #project: Project = [];
  #live = new Map<string, LiveModule>();
  /** Opening and closing take turns. */
  #turn: Promise<void> = Promise.resolve();
  #opening = 0;
  #openProblems: Diagnostic[] = [];
  #outsideProblems: Diagnostic[] = [];
  #unwatch: (() => void) | undefined;
  #types: BackgroundTypes | undefined;

  constructor(hub: Esmx) {
    this.#hub = hub;
    this.#stores = new DevStores(new Stores(hub.moduleConfig, stateOf(hub).options.store));
    subscribe(ERROR_CHANNEL, this.#onContained);
  }

  get hubApp(): App | undefined {
    return this.#live.get(this.#hub.name)?.app;
  }

  /** Reads every module's options and starts the compilers, anew if they were running. */
  open(): Promise<void> {
    this.#opening++;
    this.#turn = this.#turn.then(async () => {
      await this.#stop();
      const files = new Set<string>();
      this.#openProblems = [];
      try {
        this.#project = await openDevProject(this.#hub, files, this.#stores);
        await this.#startCompilers();
      } catch (error) {
        await this.#stop();
        this.#openProblems = problemsOf(error, this.#project);
      }
      this.#unwatch = watchFiles(files, () => void this.open());
      this.#stores.watch(() => void this.open());
      this.current = undefined;
      this.#opening--;
      this.#update();
    });
    return this.#turn;
  }

  get releases(): Record<string, string> {
    return this.#stores.releases;
  }

  async reload(): Promise<void> {
    await this.open();
    await this.settled();
  }

  async settled(): Promise<Site> {
    while (this.#isBusy()) await once(this.#changes, 'change');
    const { problems } = this.pages.state;
    if (problems.length > 0 || !this.current) throw new ReportedError(problems);
    return this.current;
  }

  async liveFile(url: string): Promise<PublicFile | undefined> {
    while (!this.current && this.#isBusy()) await once(this.#changes, 'change');
    const address = this.current?.files.address(url);
    const module = address && this.#live.get(address.module);
    while (module?.busy.has('client') && this.#isBusy()) await once(this.#changes, 'change');
    return address && module?.publicFile(address.name);
  }

  clientTag(nonce: string, used: Set<ImportMeta>): string {
    return this.pages.clientTag(nonce, this.#contained.get(used) ?? []);
  }

  errorPage(error: unknown): string {
    const problems = problemsOf(error, this.#project);
    const { message } = new EsmxError(problems);
    if (!(error instanceof ReportedError)) console.error(`\n${message}\n`);
    return this.pages.errorPage(problems, message);
  }

  showProblem(error: unknown): void {
    this.#outsideProblems = problemsOf(error, this.#project);
    this.#update();
  }

  close(): Promise<void> {
    unsubscribe(ERROR_CHANNEL, this.#onContained);
    this.pages.close();
    this.#turn = this.#turn.then(() => this.#stop());
    return this.#turn;
  }

  async #startCompilers(): Promise<void> {
    const sharing = sharingIn(this.#project);
    this.#types = new BackgroundTypes(this.#project, () => this.#isBusy());
    for (const module of this.#project.filter((each) => 'esmx' in each)) {
      const live = new LiveModule(module);
      this.#live.set(module.name, live);
      await live.start(sharing(module), () => this.#update());
      if (live.app?.preamble) this.pages.preambles.add(live.app.preamble);
    }
  }

  async #stop(): Promise<void> {
    this.#unwatch?.();
    this.#stores.forget();
    const stopping = [...this.#live.values()];
    this.#live = new Map();
    await Promise.all([...stopping, this.#types].map((each) => each?.stop()));
    this.#changes.emit('change');
  }

  #isBusy(): boolean {
    return this.#opening > 0 || [...this.#live.values()].some(({ busy }) => busy.size > 0);
  }

  #update(): void {
    const live = [...this.#live.values()];
    const hashes = Object.fromEntries(
      live.flatMap(({ name, hash }) => (hash ? [[name, hash]] : [])),
    );
    if (!this.#isBusy()) this.#link(live, hashes);
    // Pages update while the server side is still compiling.
    else if (this.current && this.#opening === 0) this.pages.publish({ hashes });
    this.#types?.schedule();
    this.#changes.emit('change');
  }

  #link(live: LiveModule[], hashes: Record<string, string>): void {
    const before = this.pages.state;
    const old = this.current;
    let problems = [
      this.#outsideProblems,
      this.#openProblems,
      ...live.map((each) => each.problems),
    ].flat();
    try {
      if (problems.length === 0) {
        const artifacts = this.#project.map((module) =>
          'artifact' in module
            ? module.artifact
            : (this.#live.get(module.name) as LiveModule).artifact,
        );
        this.current = new Site(artifacts, { integrity: false });
      }
    } catch (error) {
      problems = problemsOf(error, this.#project);
    }

    const isNew = this.current !== old;
    const reload = !old || (isNew && live.some((module) => this.#needsReload(module, old)));
    if (problems.length > 0 && JSON.stringify(problems) !== JSON.stringify(before.problems)) {
      console.error(`\n${new EsmxError(problems).message}\n`);
    } else if (isNew && (!old || before.problems.length > 0)) {
      console.log(`[esmx] Compiled ${live.map(({ name }) => name).join(', ')}`);
    }
    this.pages.publish({
      hashes,
      problems,
      revision: before.revision + Number(isNew),
      epoch: reload ? randomUUID() : before.epoch,
    });
  }

  /** A change that hot updates cannot bring: one to server code alone, or with no hash to go by. */
  #needsReload({ name, hash, artifact }: LiveModule, old: Site): boolean {
    const was = old.composition.modules.get(name);
    if (was?.client.hash !== artifact.client.hash) return hash === undefined;
    return was.server.hash !== artifact.server.hash;
  }

  readonly #onContained = (message: unknown): void => {
    const problems = problemsOf((message as { error: unknown }).error, this.#project);
    console.error(`\n${new EsmxError(problems).message}\n`);
    const render = trackedSet();
    if (render) this.#contained.set(render, [...(this.#contained.get(render) ?? []), ...problems]);
  };
}

/** Problems that the terminal has shown already. */
class ReportedError extends EsmxError {}
