import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { DevSession } from '../dev/session.ts';
import { settingsOf } from '../dev/settings-files.ts';
import { watchFiles } from '../dev/watch-files.ts';
import { Esmx } from '../esmx.ts';
import { COMMAND } from '../module/command.ts';
import {
  findEntry,
  type ModuleConfig,
  optionsFileOf,
  resolveModuleConfig,
} from '../module/module-config.ts';
import { loadBuiltOptions, loadSourceOptions } from '../project/load-options.ts';
import type { EsmxOptions } from '../project/options.ts';
import { diagnose } from '../report/diagnostics.ts';
import { OpenServers } from '../serve/listen.ts';
import { isArtifact } from '../site/artifact.ts';
import { SourceSlot } from '../site/source.ts';
import type { Invocation } from './command.ts';
import { enter } from './enter.ts';
import { withStoreFlags } from './flags.ts';
import { exitAfter, surviveErrors } from './lifetime.ts';
import { runServer } from './run-server.ts';

export async function dev({ root, flags }: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'development';
  const given = typeof flags.hub === 'string' ? path.resolve(root, flags.hub) : root;
  const hub = isArtifact(given) ? path.dirname(given) : given;
  const server = new DevServer(hub, hub === root ? undefined : root, flags);
  surviveErrors();
  exitAfter(() => server.stop().then(() => 0));
  await server.start();
}

/** Its name and folder. Its options run later, away from the hub's. */
function moduleIn(root: string): ModuleConfig {
  if (!findEntry(root, 'node')) throw new EsmxError(diagnose.noOptions(optionsFileOf(root)));
  return resolveModuleConfig(root);
}

/** Runs a hub in dev, and runs it anew, the user's own server included, when its options change. */
class DevServer {
  readonly #hub: string;
  readonly #remote: string | undefined;
  readonly #flags: Invocation['flags'];
  /** Where the command was typed, from which its flags' paths count. */
  readonly #typedIn = process.cwd();
  readonly #env: NodeJS.ProcessEnv;
  readonly #sites = new SourceSlot();
  #esmx: Esmx | undefined;
  #servers: OpenServers | undefined;
  #unwatch: (() => void) | undefined;
  #turn: Promise<void> = Promise.resolve();

  constructor(hub: string, remote: string | undefined, flags: Invocation['flags']) {
    this.#hub = hub;
    this.#remote = remote;
    this.#flags = flags;
    this.#env = enter(hub);
  }

  async start(): Promise<void> {
    const { esmx, options } = await this.#open();
    await this.stop();
    this.#esmx = esmx;
    this.#servers = new OpenServers();
    await esmx.init(COMMAND.dev);
    const server = await runServer(esmx, options, '127.0.0.1');
    this.#session?.proxy.attach(server);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#servers?.drain(0), this.#esmx?.destroy()]);
  }

  /** Reads the options, and watches their files even if that fails. */
  async #open(): Promise<{ esmx: Esmx; options: EsmxOptions }> {
    const files = new Set(settingsOf(this.#hub));
    try {
      const isBuilt = this.#remote && !findEntry(this.#hub, 'node');
      const loading = isBuilt ? loadBuiltOptions(this.#hub) : loadSourceOptions(this.#hub, files);
      const options = withStoreFlags(await loading, this.#flags, 'dev', this.#typedIn);
      const focus = this.#remote ? moduleIn(this.#remote) : undefined;
      return { esmx: new Esmx(options, { sites: this.#sites, focus, env: this.#env }), options };
    } finally {
      this.#unwatch?.();
      this.#unwatch = watchFiles(files, () => this.#restart());
    }
  }

  #restart(): void {
    this.#turn = this.#turn
      .then(() => this.start())
      .catch((error) => this.#session?.showProblem(error));
  }

  get #session(): DevSession | undefined {
    const { source } = this.#sites;
    return source instanceof DevSession ? source : undefined;
  }
}
