import type { Entry } from './entry.ts';
import { normalize } from './pattern.ts';

/** Routes in the order they are tried. */
export interface Candidates {
  add(entry: Entry): void;
  /** What `attempt` gives for the first route that it gives anything for. The path is normalized. */
  first<Found>(path: string, attempt: (entry: Entry) => Found | undefined): Found | undefined;
}

interface Node {
  /** Positions in the list, ascending, of the routes whose indexed segments end here. */
  readonly orders: number[];
  next?: Map<string, Node>;
  /** Where a whole-segment param leads. */
  any?: Node;
}

const newNode = (): Node => ({ orders: [], next: undefined, any: undefined });

/** Narrows the routes to try by a tree over their leading segments, so that their number hardly counts. */
class Tree implements Candidates {
  readonly #entries: Entry[] = [];
  readonly #root = newNode();

  add(entry: Entry): void {
    this.#nodeOf(entry.record.pattern).orders.push(this.#entries.push(entry) - 1);
  }

  first<Found>(path: string, attempt: (entry: Entry) => Found | undefined): Found | undefined {
    const upper = path.toUpperCase();
    let best: Found | undefined;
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
        const found = attempt(this.#entries[order] as Entry);
        if (!found) continue;
        best = found;
        bestOrder = order;
      }
    };
    visit(this.#root, 1);
    return best;
  }

  #nodeOf(pattern: string): Node {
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
}

export const createCandidates = (): Candidates => new Tree();
