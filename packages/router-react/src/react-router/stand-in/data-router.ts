import type { DataRouter, RouterSubscriber } from 'react-router';

type Options = Record<string, unknown>;

/** What an app has asked of `createBrowserRouter`. The bridge makes a real router of it for each visit. */
export class Blueprint {
  readonly routes: readonly object[];
  readonly options: Options;
  readonly #subscribers = new Set<RouterSubscriber>();
  #live: DataRouter | undefined;

  constructor(routes: readonly object[], options: Options) {
    this.routes = routes;
    this.options = options;
  }

  /** Gives the app's own object a router to pass its calls to, until the result is called. */
  attach(live: DataRouter): () => void {
    this.#live = live;
    const unsubscribe = live.subscribe((...news) => {
      for (const subscriber of this.#subscribers) subscriber(...news);
    });
    return () => {
      unsubscribe();
      if (this.#live === live) this.#live = undefined;
    };
  }

  member(name: keyof DataRouter): unknown {
    if (name === 'subscribe') return this.#subscribe;
    if (name === 'dispose') return () => {};
    if (this.#live) return this.#live[name];
    if (name === 'routes') return this.routes;
    if (name !== 'navigate') return undefined;
    // A reference that is kept for later must work later.
    return (...args: Parameters<DataRouter['navigate']>) =>
      this.#live?.navigate(...args) ??
      Promise.reject(new Error('router.navigate works only while the app shows, in a browser'));
  }

  readonly #subscribe = (subscriber: RouterSubscriber): (() => void) => {
    this.#subscribers.add(subscriber);
    return () => this.#subscribers.delete(subscriber);
  };
}

const blueprints = new WeakMap<object, Blueprint>();

/** An app need not export its router, so those that it makes while it loads are noted here. */
let madeOnLoad: Blueprint[] | undefined = [];

export function createBrowserRouter(routes: readonly object[], options: Options = {}): DataRouter {
  const blueprint = new Blueprint(routes, options);
  const router = new Proxy({} as DataRouter, {
    get: (_target, name) => blueprint.member(name as keyof DataRouter),
  });
  blueprints.set(router, blueprint);
  madeOnLoad?.push(blueprint);
  return router;
}

export const blueprintOf = (router: object): Blueprint | undefined => blueprints.get(router);

/** Ends the loading. Gives the app's router, if it has made just one. */
export function onlyBlueprint(): Blueprint | undefined {
  const [first, second] = madeOnLoad ?? [];
  madeOnLoad = undefined;
  return second ? undefined : first;
}
