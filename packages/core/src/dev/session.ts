import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { type Diagnostic, EsmxError } from '@esmx/import';
import type { App } from '../project/builder-contract.ts';
import type { Project } from '../project/project.ts';
import type { Sources } from '../project/sources.ts';
import { Stores } from '../release/follow/stores.ts';
import { containedErrors } from '../report/channels.ts';
import type { PublicFile } from '../site/public-files.ts';
import { Site } from '../site/site.ts';
import type { SiteSource } from '../site/source.ts';
import { trackedSet } from '../site/tracking.ts';
import { BackgroundTypes } from './background-types.ts';
import { Compilers } from './compilers.ts';
import { devMiddleware } from './middleware.ts';
import { DevPages } from './pages.ts';
import { problemsOf } from './problems.ts';
import { type DevSubject, openDevProject, proxyingModules, sharingModules } from './project.ts';
import { DevProxy } from './proxy.ts';
import { DevStores } from './stores.ts';
import { watchFiles } from './watch-files.ts';

/** The source of the site in dev: the compilers' output. A save is a deploy: link again, and swap. */
export class DevSession implements SiteSource {
  current: Site | undefined;
  /** None: a session's problems go to the terminal and the page. */
  readonly problems = [];
  /** What answers requests while the session runs. */
  readonly app: App;
  readonly proxy = new DevProxy();
  readonly #subject: DevSubject;
  readonly #pages = new DevPages();
  readonly #stores: DevStores;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  /** The failures that each render lived through. */
  readonly #contained = new WeakMap<object, Diagnostic[]>();
  #sources: Sources | undefined;
  #project: Project = [];
  #compilers = new Compilers([]);
  /** Opening and closing take turns. */
  #turn: Promise<void> = Promise.resolve();
  /** How many openings are under way or waiting. */
  #openings = 0;
  #openProblems: Diagnostic[] = [];
  #outsideProblems: Diagnostic[] = [];
  #unwatch: (() => void) | undefined;
  #types: BackgroundTypes | undefined;

  /** `serving` answers for a hub that has no builder running. */
  constructor(subject: DevSubject, serving: App) {
    const { hub } = subject;
    this.#subject = subject;
    this.#stores = new DevStores(new Stores(hub, hub.settings.store));
    const hubApp = (): App => {
      const app = this.#compilers.get(hub.name)?.app;
      return app?.render ? (app as App) : serving;
    };
    this.app = {
      middleware: devMiddleware(this, {
        pages: this.#pages,
        proxy: this.proxy,
        liveFile: (url) => this.#liveFile(url),
        builderServers: () => this.#compilers.all.flatMap(({ server }) => server ?? []),
        rest: (req, res, next) => hubApp().middleware(req, res, next),
      }),
      render: (options) => hubApp().render(options),
    };
    containedErrors.subscribe(this.#onContained);
  }

  /** Reads every module's options and starts the compilers, anew if they were running. */
  open(): Promise<void> {
    this.#openings++;
    this.#turn = this.#turn.then(async () => {
      await this.#stop();
      const files = new Set<string>();
      this.#openProblems = [];
      try {
        this.#sources = this.#subject.sources();
        this.#project = await openDevProject(this.#subject, this.#sources, files, this.#stores);
        this.proxy.use(proxyingModules(this.#subject, this.#project));
        await this.#startCompilers();
      } catch (error) {
        await this.#stop();
        this.#openProblems = problemsOf(error, this.#project);
      }
      this.#unwatch = watchFiles(files, () => void this.open());
      this.#stores.watch(() => void this.open());
      this.current = undefined;
      this.#openings--;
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
    const { problems } = this.#pages.state;
    if (problems.length > 0 || !this.current) throw new ReportedError(problems);
    return this.current;
  }

  /** The script that brings updates and errors to a page. */
  pageTags(nonce: string, used: Set<ImportMeta>): string {
    return this.#pages.clientTag(nonce, this.#contained.get(used) ?? []);
  }

  errorPage(error: unknown): string {
    const problems = problemsOf(error, this.#project);
    if (!(error instanceof ReportedError)) print(problems);
    return this.#pages.errorPage(problems, new EsmxError(problems).message);
  }

  /** Shows an error from outside the session, which only a new session mends. */
  showProblem(error: unknown): void {
    this.#outsideProblems = problemsOf(error, this.#project);
    this.#update();
  }

  close(): Promise<void> {
    containedErrors.unsubscribe(this.#onContained);
    this.#pages.close();
    this.proxy.close();
    this.#turn = this.#turn.then(() => this.#stop());
    return this.#turn;
  }

  async #liveFile(url: string): Promise<PublicFile | undefined> {
    while (!this.current && this.#isBusy()) await once(this.#changes, 'change');
    const address = this.current?.files.address(url);
    const module = address && this.#compilers.get(address.module);
    while (module?.busy.has('client') && this.#isBusy()) await once(this.#changes, 'change');
    return address && module?.publicFile(address.name);
  }

  async #startCompilers(): Promise<void> {
    this.#compilers = new Compilers(this.#project);
    this.#types = new BackgroundTypes(this.#project, () => this.#isBusy());
    await this.#compilers.start(sharingModules(this.#subject, this.#project), () => this.#update());
    for (const { app } of this.#compilers.all) {
      if (app?.preamble) this.#pages.preambles.add(app.preamble);
    }
  }

  async #stop(): Promise<void> {
    this.#unwatch?.();
    this.#stores.forget();
    await Promise.all([this.#compilers.stop(), this.#types?.stop()]);
    await this.#sources?.close();
    this.#changes.emit('change');
  }

  #isBusy(): boolean {
    return this.#openings > 0 || this.#compilers.isBusy;
  }

  #update(): void {
    if (!this.#isBusy()) this.#publish(this.current, this.#link());
    else if (this.current && this.#openings === 0) {
      // Pages update while the server side is still compiling.
      this.#pages.publish({ hashes: this.#compilers.hashes });
    }
    this.#types?.schedule();
    this.#changes.emit('change');
  }

  /** Swaps to a site of the newest output, or says why not. */
  #link(): Diagnostic[] {
    const problems = [this.#outsideProblems, this.#openProblems, this.#compilers.problems].flat();
    if (problems.length > 0) return problems;
    try {
      this.current = new Site(this.#compilers.artifacts, { integrity: false });
      return [];
    } catch (error) {
      return problemsOf(error, this.#project);
    }
  }

  /** Tells the terminal and the open pages what came of a link. `old` was the site before it. */
  #publish(old: Site | undefined, problems: Diagnostic[]): void {
    const before = this.#pages.state;
    const { all, hashes } = this.#compilers;
    const isNew = this.current !== old;
    const reload = !old || (isNew && all.some((module) => module.needsReloadFrom(old)));
    if (problems.length > 0 && JSON.stringify(problems) !== JSON.stringify(before.problems)) {
      print(problems);
    } else if (isNew && (!old || before.problems.length > 0)) {
      console.log(`[esmx] Compiled ${all.map(({ name }) => name).join(', ')}`);
    }
    this.#pages.publish({
      hashes,
      problems,
      revision: before.revision + Number(isNew),
      epoch: reload ? randomUUID() : before.epoch,
    });
  }

  readonly #onContained = (message: unknown): void => {
    const problems = problemsOf((message as { error: unknown }).error, this.#project);
    print(problems);
    const render = trackedSet();
    if (render) this.#contained.set(render, [...(this.#contained.get(render) ?? []), ...problems]);
  };
}

function print(problems: Diagnostic[]): void {
  console.error(`\n${new EsmxError(problems).message}\n`);
}

/** Problems that the terminal has shown already. */
class ReportedError extends EsmxError {}
