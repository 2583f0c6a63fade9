import type { LazyRouteConfig, RouteConfig } from '../types/config.ts';
import { type Entry, mergeLazy } from './entry.ts';
import { normalize } from './pattern.ts';
import { type Match, subtables, Table } from './table.ts';

const compiled = new WeakMap<readonly RouteConfig[], Table>();

export const defaultOf = (module: unknown): unknown =>
  (module as { default?: unknown } | undefined)?.default ?? module;

/** One router's routes: a shared table, and what was added or removed at run time. */
export class Matcher {
  readonly #tables: Table[];
  #removed?: Set<Entry>;

  constructor(routes: readonly RouteConfig[]) {
    let table = compiled.get(routes);
    if (!table) {
      table = new Table(routes);
      compiled.set(routes, table);
    }
    this.#tables = [table];
  }

  #present(entry: Entry): boolean {
    const removed = this.#removed;
    return !removed || !entry.chain.some((link) => removed.has(link.stub ?? link));
  }

  /** `tried` gets every table that was searched. */
  match(path: string, inLayer: boolean, tried?: Table[]): Match | undefined {
    const text = normalize(path);
    const accept = (entry: Entry): boolean =>
      (entry.layer ?? inLayer) === inLayer && this.#present(entry);
    let best: Match | undefined;
    for (const table of this.#tables) {
      const found = table.match(text, accept, tried);
      // An added route comes last, yet before a catch-all and before its own parent.
      if (
        found &&
        (!best ||
          (best.entry.catchAll && !found.entry.catchAll) ||
          found.entry.chain.includes(best.entry))
      ) {
        best = found;
      }
    }
    return best;
  }

  #allTables(tables = this.#tables): Table[] {
    return tables.flatMap((table) => [
      ...this.#allTables(table.lazy.flatMap((entry) => subtables.get(entry) ?? [])),
      table,
    ]);
  }

  named(name: string): Entry | undefined {
    return this.#allTables()
      .map((table) => table.names.get(name))
      .find((entry) => entry && this.#present(entry));
  }

  require(name: string): Entry {
    const entry = this.named(name);
    if (!entry) throw new TypeError(`No route is named "${name}"`);
    return entry;
  }

  entries(): Entry[] {
    return this.#allTables()
      .flatMap((table) => table.entries)
      .filter((entry) => this.#present(entry) && !subtables.has(entry));
  }

  add(config: RouteConfig, parent?: Entry): () => void {
    const table = new Table([config], parent);
    if (config.name) this.remove(this.named(config.name));
    this.#tables.push(table);
    return () => this.remove(table.entries.at(-1));
  }

  remove(entry: Entry | undefined): void {
    this.#removed ??= new Set();
    if (entry) this.#removed.add(entry.stub ?? entry);
  }
}

/** Fills in a `lazy` route, for every router that shares it. A failure is not remembered. */
export async function loadTree(stub: Entry): Promise<void> {
  const module = await stub.record.lazy?.();
  if (subtables.has(stub)) return;
  const table = new Table(
    [mergeLazy(stub, defaultOf(module) as LazyRouteConfig)],
    stub.chain.at(-2),
  );
  Object.assign(table.entries.at(-1) as Entry, { stub, treeModule: module });
  subtables.set(stub, table);
}
