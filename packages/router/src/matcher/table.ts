import { createCandidates, routeForThisSide } from '#matcher/side';
import type { RouteConfig } from '../types/config.ts';
import { compileEntry, type Entry } from './entry.ts';
import { normalize } from './pattern.ts';

export interface Match {
  readonly entry: Entry;
  readonly groups: RegExpExecArray;
}

type Accept = (entry: Entry) => boolean;

/** The tables that `lazy` routes have been filled in with. */
export const subtables = new WeakMap<Entry, Table>();

/** Routes in the order they are tried, children before their parent. */
export class Table {
  readonly entries: Entry[] = [];
  readonly names = new Map<string, Entry>();
  readonly lazy: Entry[] = [];
  readonly #candidates = createCandidates();

  constructor(routes: readonly RouteConfig[], parent?: Entry) {
    this.#add(routes, parent);
    if (process.env.NODE_ENV !== 'production') warnOfHiddenRoutes(this);
  }

  #add(routes: readonly RouteConfig[], parent?: Entry): void {
    for (const config of routes.map(routeForThisSide)) {
      const entry = compileEntry(config, parent);
      if (config.lazy) this.lazy.push(entry);
      else this.#add(config.children ?? [], entry);
      if (config.name) {
        if (this.names.has(config.name)) {
          throw new TypeError(`Bad route "${config.path}": the name "${config.name}" is taken`);
        }
        this.names.set(config.name, entry);
      }
      this.entries.push(entry);
      if (config.lazy || !config.requireIndex) this.#candidates.add(entry);
    }
  }

  /** The first route, in table order, that matches a normalized path and is accepted. */
  match(path: string, accept: Accept, tried?: Table[]): Match | undefined {
    tried?.push(this);
    return this.#candidates.first(path, (entry) => matchEntry(entry, path, accept, tried));
  }
}

function matchEntry(
  entry: Entry,
  path: string,
  accept: Accept,
  tried?: Table[],
): Match | undefined {
  const groups = entry.regexp.exec(path);
  if (!groups) return undefined;
  const subtable = entry.record.lazy && subtables.get(entry);
  if (subtable) return subtable.match(path, accept, tried);
  return accept(entry) ? { entry, groups } : undefined;
}

function warnOfHiddenRoutes(table: Table): void {
  for (const entry of table.entries) {
    const { pattern, requireIndex } = entry.record;
    if (requireIndex || /[(){}*+?\\]/.test(pattern)) continue;
    const winner = table.match(
      normalize(pattern),
      (other) => !other.record.lazy && (other.layer ?? entry.layer) === entry.layer,
    )?.entry;
    const earlier = winner && winner.key < entry.key;
    if (earlier && !entry.chain.includes(winner) && !entry.record.children?.length) {
      console.warn(
        `[@esmx/router] The route "${pattern}" is never reached: "${winner.record.pattern}" comes first and matches its URLs. Move it above that route.`,
      );
    }
  }
}
