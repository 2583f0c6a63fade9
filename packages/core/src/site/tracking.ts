import { AsyncLocalStorage } from 'node:async_hooks';
import type { Origins } from './origins.ts';

// Server builds call the function under this key as their code runs. It is how a page learns what
// it rendered, in any framework, long after the modules were first imported. Released artifacts
// hold the key, so it never changes.
const KEY = Symbol.for('esmx.mark');

/** Stands where no render is: around the import of a site's module, and all that this starts. */
class Loading extends Set<ImportMeta> {
  readonly origins: Origins;

  constructor(origins: Origins) {
    super();
    this.origins = origins;
  }

  override add(): this {
    return this;
  }
}

interface Mark {
  (meta: ImportMeta): void;
  /** Kept with the function, so that two copies of core in a process share one. */
  storage: AsyncLocalStorage<Set<ImportMeta>>;
}

function install(): Mark {
  const storage = new AsyncLocalStorage<Set<ImportMeta>>();
  return Object.assign((meta: ImportMeta): void => void storage.getStore()?.add(meta), { storage });
}

const globals = globalThis as { [KEY]?: Mark };
globals[KEY] ??= install();
const { storage } = globals[KEY];

/** Runs `work`, adding to `used` every module that it, or anything it starts, runs code of. */
export function track<T>(used: Set<ImportMeta>, work: () => T): T {
  return storage.run(used, work);
}

/** The set of the render that is running, which also serves to tell renders apart. */
export function trackedSet(): Set<ImportMeta> | undefined {
  const store = storage.getStore();
  return store instanceof Loading ? undefined : store;
}

/** Imports code for a site. It shares the renders' storage, as a second would slow every promise. */
export function trackLoading<T>(origins: Origins, load: () => T): T {
  return storage.run(new Loading(origins), load);
}

/** Those of the site whose loading started the code that is running. */
export function loadingOrigins(): Origins | undefined {
  const store = storage.getStore();
  return store instanceof Loading ? store.origins : undefined;
}
