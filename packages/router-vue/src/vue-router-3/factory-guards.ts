import type { VueRouter } from './types.ts';

const listsOf = (router: VueRouter): unknown[][] => [
  router.beforeHooks,
  router.resolveHooks,
  router.afterHooks,
];

/** A router that a file exports outlives a visit, and each run of the factory adds its guards again. */
export class FactoryGuards {
  #router?: VueRouter;
  /** The router's guards as the last run left them, so each list ends with those of that run. */
  #left: unknown[][] = [];

  /** Call it before the factory. The result takes the factory's router, and drops the last run's guards. */
  watch(): (router: VueRouter) => void {
    const counts = this.#router ? listsOf(this.#router).map(({ length }) => length) : [];
    return (router) => {
      if (router === this.#router) {
        listsOf(router).forEach((list, kind) => {
          const added = list.length - (counts[kind] ?? 0);
          const stale = added > 0 ? this.#left[kind]?.slice(-added) : [];
          for (const guard of stale ?? []) {
            if (list.includes(guard)) list.splice(list.indexOf(guard), 1);
          }
        });
      }
      this.#router = router;
      this.#left = listsOf(router).map((list) => [...list]);
    };
  }
}
