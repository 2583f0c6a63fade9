import type { Entry } from '../matcher/entry.ts';
import { defaultOf } from '../matcher/matcher.ts';

/** What loading needs to know of the apps that will render its routes. */
export interface Frameworks {
  /** Whether an entry's `component` is really `() => import(…)`. */
  isLazy(entry: Entry): boolean;
}

/** Loads a route's component if it is lazy and not here yet. */
export function loadComponent(entry: Entry, frameworks: Frameworks): Promise<void> | undefined {
  const { record, componentModule, treeModule } = entry;
  // On the server, reading a module's export is what puts its CSS and preloads in the page.
  if (treeModule) Reflect.get(treeModule, 'default');
  if (componentModule) {
    record.component = defaultOf(componentModule);
    return undefined;
  }
  const { component, asyncComponent } = record;
  if (frameworks.isLazy(entry)) return importComponent(entry, component as () => unknown);
  return !component && asyncComponent ? importComponent(entry, asyncComponent) : undefined;
}

async function importComponent(entry: Entry, importer: () => unknown): Promise<void> {
  const module = await importer();
  entry.record.component = defaultOf(module);
  entry.componentModule = module as object;
}
