import { AsyncLocalStorage } from 'node:async_hooks';

// Server builds call the function under this key as their code runs. It is how a page learns what
// it rendered, in any framework, long after the modules were first imported. Released artifacts
// hold the key, so it never changes.
const KEY = Symbol.for('esmx.mark');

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
  return storage.getStore();
}
