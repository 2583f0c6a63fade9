import { ENVS } from '@esmx/import';
import type { COMMAND } from '../../module/command.ts';
import type { EsmxOptions } from '../options.ts';
import type { Builder, SourceModule } from '../source-module.ts';
import { type Launch, ModuleProcess } from './parent.ts';

/** What a module's process is to open. */
export interface Order {
  command: COMMAND;
  /** In place of those in its `entry.node.ts`. */
  options?: EsmxOptions;
  /** Told which files the options came from, even if they fail. */
  onFiles?(files: string[]): void;
}

/** A module whose code runs in a process of its own, which is started when there is work for it. */
export class OwnProcess {
  readonly #launch: Launch;
  readonly #order: Order;
  #running: { process: ModuleProcess; module: Promise<SourceModule> } | undefined;

  constructor(launch: Launch, order: Order) {
    this.#launch = launch;
    this.#order = order;
  }

  /** The module, as the process finds it. */
  async describe(): Promise<SourceModule> {
    return this.takeOver(await this.#start().module);
  }

  /** `module`, with its builder and its last steps run in the process. */
  takeOver(module: SourceModule): SourceModule {
    return {
      ...module,
      openBuilder: (use) => this.#openBuilder(use),
      finish: async (artifacts) => (await this.#start().module).finish(artifacts),
    };
  }

  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    await running?.process.close();
  }

  #start(): { process: ModuleProcess; module: Promise<SourceModule> } {
    if (!this.#running) {
      const process = new ModuleProcess(this.#launch);
      this.#running = { process, module: process.open<SourceModule>(this.#order) };
    }
    return this.#running;
  }

  async #openBuilder(use: 'build' | 'watch'): Promise<Builder> {
    const { process, module: opening } = this.#start();
    const module = await opening;
    const builder = await module.openBuilder(use);
    let isDead = false;
    process.onDeath(() => {
      isDead = true;
    });
    // A process that has died has nothing left to clear up, and its death has been reported.
    const tidy = async (step: () => unknown): Promise<void> => {
      await Promise.resolve(step()).catch((error) => isDead || Promise.reject(error));
    };
    return {
      ...builder,
      async watch(plan, listener) {
        const stop = await builder.watch(plan, listener);
        process.onDeath((problem) => {
          const problems = [{ ...problem, module: module.name }];
          for (const env of ENVS) listener.done(env, { problems });
        });
        return () => tidy(stop);
      },
      destroy: async () => {
        await tidy(() => builder.destroy?.());
        // A compiler holds hundreds of megabytes, which the next module can use.
        if (!module.settings.hasFinish) await this.close();
      },
    };
  }
}
