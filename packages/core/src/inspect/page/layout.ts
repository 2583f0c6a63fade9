export interface GraphNode {
  name: string;
  /** The nodes that it links or imports from. */
  needs: string[];
}

export interface Layout {
  /** Names, left to right and top to bottom. A node stands left of all that it needs. */
  columns: string[][];
  /** `implied` marks an edge that a longer way, through other nodes, also makes. */
  edges: { from: string; to: string; implied: boolean }[];
}

/** Arranges the modules in layers. The first node is the hub. */
export function layOut(nodes: GraphNode[]): Layout {
  const needs = new Map(nodes.map((node) => [node.name, node.needs]));
  const heights = new Map<string, number>();
  const below = new Map<string, Set<string>>();
  const visit = (name: string): void => {
    if (below.has(name)) return;
    const reach = new Set<string>();
    below.set(name, reach);
    // Imports may run in a ring, unlike links. A node that is still being visited has no height.
    for (const next of needs.get(name) ?? []) visit(next);
    const done = (needs.get(name) ?? []).filter((next) => heights.has(next));
    for (const next of done) for (const each of [next, ...(below.get(next) ?? [])]) reach.add(each);
    heights.set(name, Math.max(-1, ...done.map((next) => heights.get(next) ?? 0)) + 1);
  };
  for (const { name } of nodes) visit(name);

  const edges = nodes.flatMap(({ name: from, needs: all }) =>
    all.map((to) => ({
      from,
      to,
      implied: all.some((other) => below.get(from)?.has(other) && below.get(other)?.has(to)),
    })),
  );
  // Each node goes right after the last one that needs it, which keeps edges short.
  const depths = new Map<string, number>();
  for (const name of [...heights.keys()].reverse()) {
    const above = edges.filter(({ to }) => to === name).map(({ from }) => depths.get(from) ?? -1);
    depths.set(name, Math.max(-1, ...above) + 1);
  }
  const columns = Array.from({ length: Math.max(...depths.values()) + 1 }, (_, depth) =>
    nodes.map(({ name }) => name).filter((name) => depths.get(name) === depth),
  );
  untangle(
    columns,
    edges.filter(({ implied }) => !implied),
  );
  return { columns, edges };
}

/** Lessens crossings, by moving each node towards the middle of its neighbours. */
function untangle(columns: string[][], edges: Layout['edges']): void {
  const places = new Map<string, number>();
  const note = (column: string[]): void => {
    for (const [at, name] of column.entries()) places.set(name, (at + 0.5) / column.length);
  };
  const middleOf = (name: string): number => {
    const near = edges.flatMap(({ from, to }) =>
      from === name ? [to] : to === name ? [from] : [],
    );
    return near.reduce((sum, each) => sum + (places.get(each) ?? 0), 0) / (near.length || 1);
  };
  columns.forEach(note);
  for (const column of [...columns, ...columns.toReversed(), ...columns]) {
    const middles = new Map(column.map((name) => [name, middleOf(name)]));
    note(column.sort((a, b) => (middles.get(a) ?? 0) - (middles.get(b) ?? 0)));
  }
}
