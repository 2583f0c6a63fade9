import type { Subpath } from '@esmx/core/builder';
import type { Node } from './graph.ts';

/** All that one subpath needs, and the name of its package. */
export interface Need {
  owner: string;
  nodes: Set<Node>;
}

/** Source bytes. Smaller files compress badly, and each is a request. */
const LEAST_BYTES = 100_000;

/** What an export needs is mostly loaded whole, and the rest, such as locales, by the piece. */
const MOST_PACKS = { exported: 4, rest: 12 };

/** A module that this share of the subpaths need is kept with its like, not with its first user. */
const COMMON = 0.1;

function add<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** Cuts a run of modules into files of about one size. */
function cut(nodes: Node[], count: number): Node[][] {
  const total = nodes.reduce((sum, { size }) => sum + size, 0);
  const most = total / Math.max(1, Math.min(count, Math.floor(total / LEAST_BYTES)));
  const packs: Node[][] = [];
  let bytes = Number.POSITIVE_INFINITY;
  for (const node of nodes) {
    if (bytes >= most || node.size > most) [packs[packs.length], bytes] = [[], 0];
    packs.at(-1)?.push(node);
    bytes += node.size;
  }
  return packs;
}

/** The needs of the subpaths that have no entry. An index comes before its parts, and so keeps them together. */
export function packedOf(needs: Map<Subpath, Set<Node>>): Need[] {
  return [...needs]
    .flatMap(([{ owner, chunk }, nodes]) => (chunk ? [] : { owner: owner.name, nodes }))
    .sort((a, b) => b.nodes.size - a.nodes.size);
}

function usersOf(needs: Need[]): Map<Node, Need[]> {
  const users = new Map<Node, Need[]>();
  for (const need of needs) for (const node of need.nodes) add(users, node, need);
  return users;
}

/** By module, a key that all in its pack must have. `entries` has the modules of each export. */
export function kindsOf(needs: Need[], entries: Set<Node>[]): Map<Node, string> {
  const usual = new Set(entries.flatMap((nodes) => [...nodes].filter((node) => node.external)));

  const kinds = new Map<Node, string>();
  for (const [node, own] of usersOf(needs)) {
    const key = [
      // An export loads nothing that it did not need before.
      `#${entries.map((nodes) => Number(nodes.has(node))).join('')}`,
      ...own.map(({ owner }) => `of:${owner}`),
      // A broken module's code is its error, with paths of this machine: its pack is dropped.
      node.isBroken,
      // A pack's imports are loaded with it, whichever of its modules is wanted.
      ...[node, ...node.imports.values()].flatMap((each) =>
        usual.has(each) ? [] : (each.external ?? []),
      ),
      // So are its styles, which apply at once.
      node.isStyle ? needs.indexOf(own[0] as Need) : '',
    ];
    kinds.set(node, [...new Set(key)].sort().join(' '));
  }
  return kinds;
}

/**
 * Lays out the modules of many subpaths in few files. A script in a pack runs only when it is
 * needed, so a neighbour costs bytes and nothing else.
 */
export function packsOf(needs: Need[], entries: Set<Node>[]): Node[][] {
  const users = usersOf(needs);
  const groups = new Map<string, Node[]>();
  for (const [node, kind] of kindsOf(needs, entries)) add(groups, kind, node);
  const isCommon = (node: Node): number =>
    Number((users.get(node)?.length ?? 0) >= needs.length * COMMON);
  return [...groups.values()].flatMap((nodes) => {
    const first = nodes[0] as Node;
    if (first.isStyle) return [nodes];
    const count = MOST_PACKS[entries.some((each) => each.has(first)) ? 'exported' : 'rest'];
    return cut(
      nodes.toSorted((a, b) => isCommon(b) - isCommon(a)),
      count,
    );
  });
}
