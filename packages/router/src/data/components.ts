import type { Entry } from '../matcher/entry.ts';
import { defaultOf } from '../matcher/matcher.ts';
import type { Route } from '../matcher/route.ts';
import { isThenable } from '../platform.ts';

/** What loading and guarding need of the apps that will render the routes. */
export interface Frameworks {
  /** Whether an entry's `component` is really `() => import(…)`. */
  isLazy(entry: Entry, call?: { result?: unknown }): boolean;
  /** Runs a guard or a loader of an entry, in the way that its app asks for. */
  around<Result>(entry: Entry, route: Route, run: () => Result): Result;
}

/** Loads a route's component if it is lazy and not here yet. */
export function loadComponent(entry: Entry, frameworks: Frameworks): Promise<void> | undefined {
  const { record, componentModule, treeModule } = entry;
  // On the server, reading a module's export is what puts its CSS and preloads in the page.
  if (treeModule) Reflect.get(treeModule, 'default');
  record.component = defaultOf(componentModule ?? record.component);
  if (componentModule) return undefined;
  const { component, asyncComponent } = record;
  if (!component) return asyncComponent && keep(entry, frameworks, asyncComponent);
  if (!frameworks.isLazy(entry)) return undefined;

  // A function without params may be a component after all, which only a call can tell.
  const call: { result?: unknown } = {};
  try {
    call.result = (component as () => unknown)();
  } catch (error) {
    return frameworks.isLazy(entry, call) ? Promise.reject(error) : undefined;
  }
  const isImport = isThenable(call.result) || frameworks.isLazy(entry, call);
  return isImport ? keep(entry, frameworks, () => call.result) : undefined;
}

async function keep(entry: Entry, frameworks: Frameworks, load: () => unknown): Promise<void> {
  const module = await load();
  entry.record.component = defaultOf(module);
  entry.componentModule = module as object;
  // Even if it is a bare function, the app must now take it for a component.
  frameworks.isLazy(entry, {});
}
