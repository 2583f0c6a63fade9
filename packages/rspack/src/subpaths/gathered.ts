import { type BuildSide, gather, type Piece, type Subpath } from '@esmx/core/builder';
import type { Live, Node } from './graph.ts';
import { kindsOf, packedOf } from './packs.ts';

/** Stands for the code of another module, which a pack brings along by importing it. */
const EXTERNAL_BYTES = 10_000;

/** What is left of a side after tree shaking. */
interface Shaken {
  loads: Map<Subpath, Set<Node>>;
  /** By the name of its chunk. */
  entries: Map<string, Set<Node>>;
  live: Live;
}

/**
 * Lays out the modules of parts and subpaths in many packs, so that a page loads little else. From
 * those the whole would be a third larger, in over a hundred files, so its entry keeps a copy of
 * each module that is its alone. The runtime still runs a module once, whichever file brought it.
 */
export function gatheredPacks(
  { loads, entries, live }: Shaken,
  { divided, exportChunks, subpaths }: BuildSide,
): { packs: Node[][]; copied: Node[] } {
  const wholes = new Set(
    [...divided].map((specifier) => exportChunks.get(specifier) ?? subpaths.get(specifier)?.chunk),
  );
  const pieces = new Map<Node, Piece>();
  for (const [node, kind] of kindsOf(packedOf(loads), [...entries.values()])) {
    const size = node.external ? EXTERNAL_BYTES : (live.get(node)?.size ?? 0);
    // A script in a pack runs only when it is needed, but a style applies at once.
    pieces.set(node, { size, kind, isFixed: node.isStyle, imports: [] });
  }
  const piecesOf = (nodes: Iterable<Node>): Piece[] =>
    [...nodes].flatMap((node) => pieces.get(node) ?? []);
  for (const [node, piece] of pieces) piece.imports = piecesOf(live.get(node)?.imports ?? []);

  const others = [...entries].flatMap(([name, nodes]) => (wholes.has(name) ? [] : [nodes]));
  const demands = [
    ...others.map((nodes) => ({ pieces: piecesOf(nodes) })),
    ...[...loads].flatMap(([subpath, nodes]) =>
      subpath.chunk ? [] : { subpath, pieces: piecesOf(nodes) },
    ),
  ];
  const nodes = new Map([...pieces].map(([node, piece]) => [piece, node]));
  return {
    packs: gather(demands, { isNative: false, divided }).map((pack) =>
      pack.flatMap((piece) => nodes.get(piece) ?? []),
    ),
    copied: [...pieces.keys()].filter((node) => !others.some((each) => each.has(node))),
  };
}
