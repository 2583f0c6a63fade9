import { codeSize } from '@esmx/core/builder';
import { type Compilation, type Module, rspack } from '@rspack/core';
import { codeOf, fileOf, specifierOf } from '../manifest/modules.ts';

/** A module as plain data, which is quick to walk and outlives its compilation. */
export interface Node {
  id: string;
  file: string | undefined;
  /** Set for what the module takes from others. */
  external: string | undefined;
  size: number;
  isStyle: boolean;
  /** Whether it failed to parse or to load. */
  isBroken: boolean;
  /** What it imports, lazily or not, by request. */
  imports: Map<string, Node>;
}

/** A compilation's modules before they are concatenated, by identifier. */
export class Graph {
  readonly nodes = new Map<string, Node>();
  readonly #compilation: Compilation;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  /** Reads a module and all that it leads to. */
  read(start: Module): Node {
    const waiting: [Module, Node][] = [];
    const nodeOf = (module: Module): Node => {
      const id = module.identifier();
      const known = this.nodes.get(id);
      if (known) return known;
      const node: Node = {
        id,
        file: fileOf(module),
        external: specifierOf(module),
        size: module instanceof rspack.NormalModule ? module.size() : 0,
        isStyle: module.type.startsWith('css'),
        isBroken: module instanceof rspack.NormalModule && module.error !== undefined,
        imports: new Map(),
      };
      this.nodes.set(id, node);
      waiting.push([module, node]);
      return node;
    };
    const root = nodeOf(start);
    for (const [module, { imports }] of waiting) {
      for (const [request, next] of importsOf(this.#compilation, module)) {
        imports.set(request, nodeOf(next));
      }
    }
    return root;
  }
}

export function importsOf({ moduleGraph }: Compilation, module: Module): Map<string, Module> {
  const imports = new Map<string, Module>();
  for (const connection of moduleGraph.getOutgoingConnectionsInOrder(module)) {
    const { request = '', category } = connection.dependency;
    // `import` and `require` of one request may lead to different files.
    const key = category === 'esm' ? request : `${request}?${category}`;
    const next = imports.has(key) ? undefined : connection.module;
    if (next) imports.set(key, next);
  }
  return imports;
}

/** By module, those that its code calls for after tree shaking, and the size of that code. */
export type Live = Map<Node, { imports: Node[]; size: number }>;

export function readLive({ modules, moduleGraph }: Compilation, { nodes }: Graph): Live {
  const byModule = new Map([...modules].map((module) => [module, nodes.get(module.identifier())]));
  const live: Live = new Map();
  for (const [module, node] of byModule) {
    if (!node) continue;
    const imported = moduleGraph
      .getOutgoingConnectionsInOrder(module)
      .filter((connection) => connection.getActiveState(undefined) !== false)
      .flatMap(({ module: next }) => (next && byModule.get(next)) || []);
    live.set(node, { imports: [...new Set(imported)], size: codeSize(codeOf(module)) });
  }
  return live;
}

/** The given nodes and all that they lead to, each after what it imports. */
export function reach(roots: Iterable<Node>, live?: Live): Set<Node> {
  const [seen, ordered] = [new Set<Node>(), new Set<Node>()];
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const next of live?.get(node)?.imports ?? node.imports.values()) visit(next);
    ordered.add(node);
  };
  for (const root of roots) visit(root);
  return ordered;
}
