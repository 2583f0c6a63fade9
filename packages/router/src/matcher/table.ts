import type { RouteConfig } from '../types/config.ts';
import { compileEntry, type Entry } from './entry.ts';
import { normalize } from './pattern.ts';

export interface Match {
  readonly entry: Entry;
  readonly groups: RegExpExecArray;
}

type Accept = (entry: Entry) => boolean;

interface Node {
  /** Positions in the table, ascending, of the routes whose indexed segments end here. */
  readonly orders: number[];
  next?: Map<string, Node>;
  /** Where a whole-segment param leads. */
  any?: Node;
}

const newNode = (): Node => ({ orders: [], next: undefined, any: undefined });

/** The tables that `lazy` routes have been filled in with. */
export const subtables = new WeakMap<Entry, Table>();

/**
 * Routes in the order they are tried, children before their parent. A tree over the leading
 * segments narrows the candidates; each route's expression checks the rest.
 */
export class Table {
  readonly entries: Entry[] = [];
  readonly names = new Map<string, Entry>();
  readonly lazy: Entry[] = [];
  readonly #root = newNode();

  constructor(routes: readonly RouteConfig[], parent?: Entry) {
    this.#add(routes, parent);
    if (process.env.NODE_ENV !== 'production') warnOfHiddenRoutes(this);
  }

  #add(routes: readonly RouteConfig[], parent?: Entry): void {
    for (const config of routes) {
      const entry = compileEntry(config, parent);
      if (config.lazy) this.lazy.push(entry);
      else this.#add(config.children ?? [], entry);
      if (config.name) {
        if (this.names.has(config.name)) {
          throw new TypeError(`Bad route "${config.path}": the name "${config.name}" is taken`);
        }
        this.names.set(config.name, entry);
      }
      const order = this.entries.push(entry) - 1;
      if (config.lazy || !config.requireIndex) this.#index(entry).orders.push(order);
    }
  }

  #index({ record: { pattern } }: Entry): Node {
    let node = this.#root;
    // Indexing stops at the first segment that is neither plain text nor a lone `:param`.
    const plain = /^(\/(:\w+|[^/:(){}*+?\\]+)(?=\/|$))*/.exec(pattern) as RegExpExecArray;
    const segments = plain[0].split('/').slice(1);
    // What follows may be optional, slash and all, and so run on from the last segment.
    if (/^\/[:(].*[?*].*[^?*]/.test(pattern.slice(plain[0].length))) segments.pop();
    for (const segment of segments) {
      if (segment[0] === ':') {
        node = node.any ??= newNode();
        continue;
      }
      const edge = normalize(segment).toUpperCase();
      node.next ??= new Map();
      const child = node.next.get(edge) ?? newNode();
      node.next.set(edge, child);
      node = child;
    }
    return node;
  }

  /** The first route, in table order, that matches a normalized path and is accepted. */
  match(path: string, accept: Accept, tried?: Table[]): Match | undefined {
    tried?.push(this);
    const upper = path.toUpperCase();
    let best: Match | undefined;
    let bestOrder = Infinity;
    // `start` is where the next segment begins, or 0 after the last.
    const visit = (node: Node | undefined, start: number): void => {
      if (!node) return;
      if (start) {
        const end = upper.indexOf('/', start);
        visit(node.next?.get(upper.slice(start, end < 0 ? undefined : end)), end + 1);
        visit(node.any, end + 1);
      }
      for (const order of node.orders) {
        if (order > bestOrder) break;
        const found = matchEntry(this.entries[order] as Entry, path, accept, tried);
        if (!found) continue;
        best = found;
        bestOrder = order;
      }
    };
    visit(this.#root, 1);
    return best;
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
