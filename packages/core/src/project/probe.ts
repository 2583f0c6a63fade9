import { setImmediate as nextTurn } from 'node:timers/promises';
import { createContext, runInContext } from 'node:vm';
import { compileOptions } from './load-options.ts';
import { BUILDERS } from './open-builder.ts';
import type { EsmxOptions } from './options.ts';

/**
 * When a module's options first run code that may depend on its process: on the working directory,
 * the environment, or what a package keeps between calls.
 */
export type Reach = 'never' | 'when-built' | 'when-loaded';

/** What our builders give in the probe, so that it is known when `devApp` returns it untouched. */
const APP = Object.freeze({});

/** A text may be a path from the working directory, and a function may do anything. */
function isSwitches(value: unknown): boolean {
  if (typeof value === 'object') return Object.values(value ?? {}).every(isSwitches);
  return typeof value !== 'string' && typeof value !== 'function';
}

/** A realm that has the language and nothing else. It notes each attempt to reach further. */
class Probe {
  hasReached = false;
  readonly esmx = new Proxy({}, { get: () => this.#refuse() });

  async load(code: string): Promise<EsmxOptions> {
    const context = createContext();
    const own = new Set<string>(runInContext('Object.getOwnPropertyNames(globalThis)', context));
    for (const name of Object.getOwnPropertyNames(globalThis)) {
      if (!own.has(name)) Object.defineProperty(context, name, { get: () => this.#refuse() });
    }
    const run = runInContext(`(async (exports, jitiImport, require) => {${code}\n})`, context);
    const exports: { default?: EsmxOptions } = {};
    await run(
      exports,
      (name: string) => this.#import(name),
      () => this.#refuse(),
    );
    return exports.default ?? this.#refuse();
  }

  #import(name: string): Promise<object> {
    if (!BUILDERS.includes(name)) this.#refuse();
    const create = (_: unknown, options: unknown): object =>
      isSwitches(options) ? APP : this.#refuse();
    const get = (_: object, key: string | symbol): unknown => {
      if (key === 'then' || key === '__esModule') return key === '__esModule';
      return /^create\w+App$/.test(String(key)) ? create : this.#refuse();
    };
    return Promise.resolve(new Proxy({}, { get }));
  }

  #refuse(): never {
    this.hasReached = true;
    throw new Error('This needs a process.');
  }
}

async function reachIn(probe: Probe, code: string): Promise<Reach> {
  const options = await probe.load(code).catch(() => undefined);
  // Work that the code did not wait for may reach out too.
  await nextTurn();
  if (!options || probe.hasReached) return 'when-loaded';
  const { devApp, postBuild, packs } = options;
  if (postBuild || packs?.packageJson || packs?.onBefore || packs?.onAfter) return 'when-built';
  if (!devApp) return 'never';
  const app = await (async () => options.devApp?.(probe.esmx as never))().catch(() => undefined);
  await nextTurn();
  return app === APP && !probe.hasReached ? 'never' : 'when-built';
}

/**
 * Tries a module's options where they can touch nothing. Most are plain data, perhaps with one of our
 * builders, and those are spared a process. Whatever fails here gets one, to fail in for real.
 */
export async function reachOf(root: string): Promise<Reach> {
  const code = compileOptions(root);
  // A refusal may end up in a promise of that realm which nothing awaits.
  const onRejection = (error: unknown, promise: unknown): void => {
    if (promise instanceof Promise && process.listenerCount('unhandledRejection') === 1)
      throw error;
  };
  process.on('unhandledRejection', onRejection);
  try {
    return await reachIn(new Probe(), code);
  } finally {
    process.off('unhandledRejection', onRejection);
  }
}
