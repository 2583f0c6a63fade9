import { observeLoader } from '#server';
import { appOf, firstShown } from '../apps/plan.ts';
import { type Core, ignore, inBrowser, isThenable, type Page } from '../core.ts';
import type { Entry } from '../matcher/entry.ts';
import { defaultOf } from '../matcher/matcher.ts';
import { chainOf, type Route } from '../route.ts';
import type { Router } from '../router.ts';
import type { RouteLoader, RouteLoaderContext } from '../types/config.ts';
import { track } from './deferred.ts';

const PREFETCH_LIFE = 30_000;

/** One route's component and data, for one set of params and one query. */
export interface Load {
  readonly key: string;
  data?: unknown;
  /** Set while there is something to wait for; stays if that failed. */
  promise?: Promise<unknown>;
  /** The failure came from loading the component. */
  importFailed?: boolean;
  controller?: AbortController;
}

/** Signals are costly to make, and most loaders never ask for theirs. */
class LoaderContext implements RouteLoaderContext {
  readonly router: Router;
  readonly #load: Load;

  constructor(router: Router, load: Load) {
    this.router = router;
    this.#load = load;
  }

  get signal(): AbortSignal {
    return controllerOf(this.#load).signal;
  }
}

const loaderIn = (holder: unknown): RouteLoader | undefined => {
  const { loader, asyncData } = (holder ?? {}) as Record<string, unknown>;
  return [loader, asyncData].find((value) => typeof value === 'function') as RouteLoader;
};

const keyOf = (entry: Entry, route: Route): string =>
  entry.key +
  JSON.stringify(entry.keys.map((key) => route.paramsArray[key.name])) +
  route.url.search;

/** Loads the route's component if it is lazy and not here yet. */
function loadComponent(core: Core, entry: Entry): Promise<void> | undefined {
  const { record, componentModule, treeModule } = entry;
  // On the server, reading a module's export is what puts its CSS and preloads in the page.
  if (treeModule) Reflect.get(treeModule, 'default');
  if (componentModule) {
    record.component = defaultOf(componentModule);
    return undefined;
  }
  const { component, asyncComponent } = record;
  const isLazy = (appOf(core, entry) ?? core.stage.root).isLazy;
  const importer = isLazy?.(component)
    ? (component as () => unknown)
    : !component && asyncComponent;
  if (!importer) return undefined;
  return (async () => {
    const module = await importer();
    record.component = defaultOf(module);
    entry.componentModule = module as object;
  })();
}

/** Starts a route's component and loader side by side. `known` is data that is already here. */
function start(
  core: Core,
  entry: Entry,
  route: Route,
  known?: { data?: unknown },
): Load | undefined {
  const { record } = entry;
  const component = loadComponent(core, entry);
  const own = record.loader ?? loaderIn(record.meta);
  if (!component && !own && !loaderIn(record.component)) return undefined;

  const load: Load = { key: keyOf(entry, route), data: known?.data };
  const keep = (data: unknown): void => {
    load.data = data;
    // Following the unawaited promises now keeps a rejection from going unhandled.
    if (data?.constructor === Object) {
      for (const value of Object.values(data)) if (isThenable(value)) track(core, value);
    }
  };
  const run = async (loader: RouteLoader | undefined): Promise<void> => {
    if (!loader || known) return;
    const finish = observeLoader(core, load, record);
    try {
      keep(await loader(route, new LoaderContext(core.router, load)));
    } finally {
      finish?.();
    }
  };
  const runStatic = (): Promise<void> => run(own ? undefined : loaderIn(record.component));
  component?.catch(() => {
    load.importFailed = true;
  });
  load.promise = component
    ? Promise.all([component.then(runStatic), run(own)])
    : run(own ?? loaderIn(record.component));
  load.promise.then(() => {
    load.promise = undefined;
  }, ignore);
  return load;
}

function controllerOf(load: Load): AbortController {
  load.controller ??= new AbortController();
  return load.controller;
}

/** What the page on view, or a recent prefetch, already has for a route. */
function existing(core: Core, entry: Entry, route: Route): Load | undefined {
  if (!core.page && !core.prefetched) return undefined;
  const key = keyOf(entry, route);
  return (
    core.page?.loads.find((load) => load?.key === key && !load.promise) ?? core.prefetched?.get(key)
  );
}

/** Starts all that a page needs. `values` is the server's data; `fresh` reuses nothing. */
export function startLoads(core: Core, page: Page, fresh: boolean, values?: unknown[]): void {
  const { route, loads, failure } = page;
  const chain = chainOf(route);
  for (let index = firstShown(core, chain); index < (failure?.index ?? chain.length); index++) {
    const entry = chain[index] as Entry;
    const load =
      (!fresh && existing(core, entry, route)) ||
      start(core, entry, route, values && { data: values[index] });
    loads[index] = load;
    if (load) core.prefetched?.delete(load.key);
  }
}

/** Aborts the loads of a page that will not be shown, from a position on. */
export function abortLoads(core: Core, { loads }: Page, from = 0): void {
  for (const load of loads.slice(from)) {
    if (load && !core.page?.loads.includes(load)) controllerOf(load).abort();
  }
}

export function prefetchLoads(core: Core, route: Route): Promise<unknown> {
  const current = chainOf(core.page?.route);
  let guarded = false;
  core.prefetched ??= new Map();
  const cache = core.prefetched;
  return Promise.all(
    chainOf(route).map((entry) => {
      // Guards may have effects, so they do not run; nor, then, do the loaders behind them.
      guarded ||= !!entry.record.beforeEnter && !current.includes(entry);
      if (guarded) return loadComponent(core, entry);
      const load = existing(core, entry, route) ?? start(core, entry, route);
      if (!load?.promise) return undefined;
      const forget = (): unknown => cache.get(load.key) === load && cache.delete(load.key);
      cache.set(load.key, load);
      // A server's router goes with its request, and a timer would only keep it.
      if (inBrowser()) setTimeout(forget, PREFETCH_LIFE);
      return load.promise.catch(forget);
    }),
  );
}
