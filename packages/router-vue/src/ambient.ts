import { AsyncLocalStorage } from 'node:async_hooks';

/** Gives the app, and makes it if it is wanted before its render. */
type AppSource = () => object | undefined;

/**
 * Outside a component, libraries such as Pinia take "the current app" from a global, which after
 * an `await` is another visitor's. They ask Vue's injection first, though, and the builder makes
 * that fall back to the app that is kept here. Built providers hold the key, so it never changes.
 */
export function ambientApps(major: 2 | 3): AsyncLocalStorage<AppSource> {
  const key = Symbol.for(`esmx.vue${major}.app`);
  const globals = globalThis as { [key]?: AsyncLocalStorage<AppSource> };
  globals[key] ??= new AsyncLocalStorage();
  return globals[key];
}
