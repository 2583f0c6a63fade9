import path from 'node:path';
import { sourceModule } from '../build/project.ts';
import { COMMAND } from '../command.ts';
import { loadBuiltOptions, loadSourceOptions } from '../config/load-options.ts';
import { findEntry, optionsFileOf } from '../config/module-config.ts';
import { settingsOf } from '../dev/project.ts';
import { watchFiles } from '../dev/watch-files.ts';
import { runHook } from '../diagnostics.ts';
import { Esmx } from '../esmx.ts';
import { listen, OpenServers } from '../http/listen.ts';
import { isArtifact } from '../site/artifact.ts';
import { stateOf } from '../state.ts';
import type { Invocation } from './command.ts';
import { withStoreFlags } from './flags.ts';
import { exitAfter, surviveErrors } from './lifetime.ts';

export async function dev({ root, flags }: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'development';
  const given = typeof flags.hub === 'string' ? path.resolve(root, flags.hub) : root;
  const hub = isArtifact(given) ? path.dirname(given) : given;
  const server = new DevServer(hub, hub === root ? undefined : root, flags);
  surviveErrors();
  exitAfter(() => server.stop().then(() => 0));
  await server.start();
}

/** Runs a hub in dev, and runs it anew, the user's own server included, when its options change. */
class DevServer {
  readonly #hub: string;
  readonly #remote: string | undefined;
  readonly #flags: Invocation['flags'];
  #esmx: Esmx | undefined;
  #servers: OpenServers | undefined;
  #unwatch: (() => void) | undefined;
  #turn: Promise<void> = Promise.resolve();

  constructor(hub: string, remote: string | undefined, flags: Invocation['flags']) {
    this.#hub = hub;
    this.#remote = remote;
    this.#flags = flags;
  }

  async start(): Promise<void> {
    const esmx = await this.#open();
    await this.stop();
    this.#esmx = esmx;
    this.#servers = new OpenServers();
    await esmx.init(COMMAND.dev);
    const { options } = stateOf(esmx);
    if (options.server)
      await runHook(optionsFileOf(this.#hub), 'server', () => options.server?.(esmx));
    else await listen(esmx.handler, '127.0.0.1');
  }

  async stop(): Promise<void> {
    await Promise.all([this.#servers?.drain(0), this.#esmx?.destroy()]);
  }

  /** Reads the options, and watches their files even if that fails. */
  async #open(): Promise<Esmx> {
    const files = new Set(settingsOf(this.#hub));
    try {
      const isBuilt = this.#remote && !findEntry(this.#hub, 'node');
      const options = isBuilt ? loadBuiltOptions(this.#hub) : loadSourceOptions(this.#hub, files);
      const esmx = new Esmx(withStoreFlags(await options, this.#flags, 'dev'));
      if (this.#remote) {
        stateOf(esmx).focus = sourceModule(new Esmx(await loadSourceOptions(this.#remote)));
      }
      return esmx;
    } finally {
      this.#unwatch?.();
      this.#unwatch = watchFiles(files, () => this.#restart());
    }
  }

  #restart(): void {
    this.#turn = this.#turn
      .then(() => this.start())
      .catch((error) => this.#esmx && stateOf(this.#esmx).dev?.showProblem(error));
  }
}
