import type { Entry } from '../matcher/entry.ts';
import { chainOf, type Route } from '../matcher/route.ts';
import { inBrowser, isThenable } from '../platform.ts';
import type { Router } from '../router.ts';
import type { RouteLoader, RouteLoaderContext } from '../types/config.ts';
import { type Frameworks, loadComponent } from './components.ts';
import type { Deferrals } from './deferred.ts';
import { Load } from './load.ts';
import { firstShown, type Page } from './page.ts';

const PREFETCH_LIFE = 30_000;

export interface LoaderObserver {
  /** Hears of a loader that is about to start, and gives what to call in its place. */
  observeLoader(load: Load, entry: Entry, loader: RouteLoader): RouteLoader;
}

/** A class, so that the signal is made only if it is read. */
class LoaderContext implements RouteLoaderContext {
  readonly router: Router;
  readonly #load: Load;

  constructor(router: Router, load: Load) {
    this.router = router;
    this.#load = load;
  }

  get signal(): AbortSignal {
    return this.#load.signal;
  }
}

function loaderIn(holder: unknown): RouteLoader | undefined {
  const { loader, asyncData } = (holder ?? {}) as Record<string, unknown>;
  return [loader, asyncData].find((value) => typeof value === 'function') as RouteLoader;
}

const keyOf = (entry: Entry, route: Route): string =>
  entry.key +
  JSON.stringify(entry.keys.map((key) => route.paramsArray[key.name])) +
  route.url.search;

/** Runs the imports and loaders of one router's routes, and keeps what was prefetched. */
export class Loaders {
  readonly #router: Router;
  readonly #frameworks: Frameworks;
  readonly #deferrals: Deferrals;
  readonly #observer: LoaderObserver | undefined;
  #prefetched?: Map<string, Load>;

  constructor(
    router: Router,
    frameworks: Frameworks,
    deferrals: Deferrals,
    observer?: LoaderObserver,
  ) {
    this.#router = router;
    this.#frameworks = frameworks;
    this.#deferrals = deferrals;
    this.#observer = observer;
  }

  /**
   * Starts all that a page needs. It reuses what `shown` or a prefetch has, unless that is
   * `'fresh'`. `served` is the data of the routes that the server ran.
   */
  start(page: Page, shown: Page | 'fresh' | undefined, served?: unknown[]): void {
    const { route, loads, failure } = page;
    const chain = chainOf(route);
    const end = failure?.index ?? chain.length;
    for (let index = firstShown(chain, this.#router.isLayer); index < end; index++) {
      const entry = chain[index] as Entry;
      const reused = shown === 'fresh' ? undefined : this.#existing(entry, route, shown);
      const known = served && index < served.length ? { data: served[index] } : undefined;
      const load = reused ?? this.#load(entry, route, known);
      loads[index] = load;
      if (load) this.#prefetched?.delete(load.key);
    }
  }

  prefetch(route: Route, shown: Page | undefined): Promise<unknown> {
    const passed = chainOf(shown?.route);
    let isGuarded = false;
    const started = chainOf(route).map((entry) => {
      // Guards may have effects, so they do not run; nor, then, do the loaders behind them.
      isGuarded ||= !!entry.record.beforeEnter && !passed.includes(entry);
      if (isGuarded) return loadComponent(entry, this.#frameworks);
      return this.#keep(this.#existing(entry, route, shown) ?? this.#load(entry, route));
    });
    return Promise.all(started);
  }

  forgetPrefetched(): void {
    this.#prefetched = undefined;
  }

  #keep(load: Load | undefined): Promise<unknown> | undefined {
    if (!load?.promise) return undefined;
    this.#prefetched ??= new Map();
    const cache = this.#prefetched.set(load.key, load);
    const forget = (): void => {
      if (cache.get(load.key) === load) cache.delete(load.key);
    };
    // A server's router goes with its request, and a timer would only keep it.
    if (inBrowser()) setTimeout(forget, PREFETCH_LIFE);
    return load.promise.catch(forget);
  }

  #existing(entry: Entry, route: Route, shown: Page | undefined): Load | undefined {
    if (!shown?.loads.some(Boolean) && !this.#prefetched) return undefined;
    const key = keyOf(entry, route);
    const onView = shown?.loads.find((load) => load?.key === key && !load.promise);
    return onView ?? this.#prefetched?.get(key);
  }

  /** Starts a route's component and loader side by side. `known` is data that is already here. */
  #load(entry: Entry, route: Route, known?: { data: unknown }): Load | undefined {
    const { record } = entry;
    const importing = loadComponent(entry, this.#frameworks);
    const own = record.loader ?? loaderIn(record.meta);
    if (!importing && !own && !loaderIn(record.component)) return undefined;

    const load = new Load(keyOf(entry, route), known?.data);
    const run = (): Promise<void> =>
      this.#run(known ? undefined : (own ?? loaderIn(record.component)), entry, route, load);
    if (!importing) load.follow(run());
    // A loader on the component has to wait for it.
    else load.follow(own ? Promise.all([importing, run()]) : importing.then(run), importing);
    return load;
  }

  async #run(
    loader: RouteLoader | undefined,
    entry: Entry,
    route: Route,
    load: Load,
  ): Promise<void> {
    if (!loader) return;
    const run = this.#observer?.observeLoader(load, entry, loader) ?? loader;
    const context = new LoaderContext(this.#router, load);
    load.data = await this.#frameworks.around(entry, route, () => run(route, context));
    if (load.data?.constructor !== Object) return;
    // Following the unawaited promises now keeps a rejection from going unhandled.
    for (const value of Object.values(load.data)) {
      if (isThenable(value)) this.#deferrals.track(value);
    }
  }
}

/** Aborts the loads of a page that will not be shown, from a position on. */
export function abortLoads({ loads }: Page, shown: Page | undefined, from = 0): void {
  for (const load of loads.slice(from)) if (!shown?.loads.includes(load)) load?.abort();
}
