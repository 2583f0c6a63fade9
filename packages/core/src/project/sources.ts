import path from 'node:path';
import type { COMMAND } from '../module/command.ts';
import { findPostcssConfig } from '../module/conventions/postcss.ts';
import { optionsFileOf } from '../module/module-config.ts';
import { readPackageJson } from '../module/packages.ts';
import { loadSourceOptions } from './load-options.ts';
import type { Surroundings } from './local-module.ts';
import { listsVite } from './open-builder.ts';
import type { EsmxOptions } from './options.ts';
import { type Order, OwnProcess } from './own-process/borrow.ts';
import type { Launch } from './own-process/parent.ts';
import { reachOf } from './probe.ts';
import type { SourceModule } from './source-module.ts';

export interface SourcesOptions extends Pick<Launch, 'env' | 'output'> {
  command: COMMAND;
  /** Makes a module of options that were evaluated in this process. */
  local(options: EsmxOptions, surroundings: Surroundings): SourceModule;
}

/** The environment that a command would have, had it been typed in that folder. */
function environmentIn(root: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const { name, version } = readPackageJson(root);
  const npm = env.npm_package_json && {
    npm_package_json: path.join(root, 'package.json'),
    npm_package_name: name,
    npm_package_version: version,
  };
  return { ...env, ...npm, PWD: root };
}

/** Whether the default builder runs plugins of the module's choice. */
function runsPlugins(root: string): boolean {
  return Boolean(findPostcssConfig(root)) || listsVite(root);
}

/**
 * Opens source modules, each as if the command had been typed in its folder. One that runs code of
 * its own gets a process of its own, since a thread cannot have a working directory.
 */
export class Sources {
  readonly #options: SourcesOptions;
  readonly #processes: OwnProcess[] = [];

  /** `env` is the command's environment, from before any module's options ran. */
  constructor(options: SourcesOptions) {
    this.#options = options;
  }

  /** `files` gets what the module's options came from, even if they fail. */
  async open(root: string, files?: Set<string>): Promise<SourceModule> {
    files?.add(optionsFileOf(root));
    const reach = await reachOf(root);
    const env = environmentIn(root, this.#options.env);
    if (reach === 'when-loaded') {
      const onFiles = (all: string[]): void => {
        for (const file of all) files?.add(file);
      };
      return this.#processFor(root, env, { onFiles }).describe();
    }
    const module = this.#options.local(await loadSourceOptions(root), { cwd: root, env });
    const runsCode = reach === 'when-built' || runsPlugins(module.root);
    return runsCode ? this.#processFor(root, env).takeOver(module) : module;
  }

  /**
   * The module whose `options` are in this process already. Their functions cannot leave it, but
   * where a program runs in another folder, the default builder can.
   */
  adopt(module: SourceModule, { devApp, modules, basePathPlaceholder }: EsmxOptions): SourceModule {
    const { root, settings } = module;
    if (devApp || root === process.cwd() || !runsPlugins(root)) return module;
    const options = { root, modules, basePathPlaceholder, isProd: settings.mode === 'production' };
    const own = this.#processFor(root, environmentIn(root, settings.env), { options });
    return { ...own.takeOver(module), finish: module.finish };
  }

  /** Ends the processes. A module that is used again starts a new one. */
  async close(): Promise<void> {
    await Promise.all(this.#processes.map((each) => each.close()));
  }

  #processFor(root: string, env: NodeJS.ProcessEnv, order: Partial<Order> = {}): OwnProcess {
    const { command, output } = this.#options;
    const own = new OwnProcess({ root, env, output }, { command, ...order });
    this.#processes.push(own);
    return own;
  }
}
