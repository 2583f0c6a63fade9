// A hub with `store.mounts` takes modules that nothing links, for the prefix that they claim.

import { inBatches } from '../../disk/in-batches.ts';
import { currentOf } from '../format.ts';
import type { StoreCopy } from './copy.ts';
import type { StoredModule } from './stored-module.ts';

/** The modules of one store that have a `mount`. */
export class Claimants {
  readonly #copy: StoreCopy;
  readonly #hub: string;
  #known: StoredModule[] = [];

  constructor(copy: StoreCopy, hub: string) {
    this.#copy = copy;
    this.#hub = hub;
  }

  /** Those of the last look. */
  get known(): readonly StoredModule[] {
    return this.#known;
  }

  /** Reads the store's list, and the pointers of all but the `followed`, which have their own poll. */
  async look(followed: Iterable<StoredModule> = []): Promise<void> {
    const skipped = new Set(followed);
    const names = (await this.#copy.names()).filter((name) => name !== this.#hub);
    const modules = names.map((name) => this.#copy.module(name));
    const found = new Set<StoredModule>();
    await inBatches(modules, async (module) => {
      if (!skipped.has(module) && (await claims(module))) found.add(module);
    });
    this.#known = modules.filter((module) => found.has(module));
  }

  /** For a start. With the store down, they are among those that last served. */
  async atStart(): Promise<StoredModule[]> {
    await this.look().catch(() => {});
    const served = [...((await this.#copy.recall('good')) ?? [])];
    const names = served.flatMap(([name, id]) => (id ? name : []));
    return [...this.#known, ...names.map((name) => this.#copy.module(name))];
  }

  /** The links to add to the hub's, in an order that is the same on every hub. */
  async linksFor(
    modules: Iterable<StoredModule>,
    releaseOf: (module: StoredModule) => Promise<string | undefined>,
  ): Promise<Record<string, string>> {
    const own = [...new Set(modules)].filter((module) => module === this.#copy.module(module.name));
    const links: [string, string][] = [];
    for (const module of own.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const id = await releaseOf(module);
      if (id && (await module.hasMount(id))) links.push([module.name, module.store]);
    }
    return Object.fromEntries(links);
  }
}

/** One that cannot be read may, and is refused with the reason once it is offered. */
async function claims(module: StoredModule): Promise<boolean> {
  const id = await module.refresh().catch(() => currentOf(module.pointer));
  return id !== undefined && module.hasMount(id).catch(() => true);
}
