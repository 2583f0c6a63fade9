import type { Subpath } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import type { Compilation, Module } from '@rspack/core';
import { type Bindings, readerOf } from '../bindings/reader.ts';
import { entryModules } from '../manifest/modules.ts';
import type { Target } from '../target.ts';
import { Graph, importsOf, type Node, reach } from './graph.ts';
import { packsOf } from './packs.ts';

/** The entry that has the compiler build every subpath without one. It is never written. */
export const CATALOGUE = 'subpaths.all';

/** The modules that the catalogue requires, by file. */
export function catalogued(compilation: Compilation): Map<string | undefined, Module | null> {
  const catalogue = entryModules(compilation).get(CATALOGUE);
  const connections = catalogue ? compilation.moduleGraph.getOutgoingConnections(catalogue) : [];
  return new Map(connections.map(({ dependency, module }) => [dependency.request, module]));
}

/** Which modules each subpath needs, and which file each of those goes to. */
export class Layout {
  readonly graph: Graph;
  /** What the module's entries and listed exports need. A fault in these fails the build. */
  readonly required: Set<Node>;
  readonly needs = new Map<Subpath, Set<Node>>();
  /** The exports of the subpaths that get a facade. */
  readonly bindings = new Map<Subpath, Bindings>();
  /** By module identifier, the name of its pack. */
  readonly packs = new Map<string, string>();

  /** `first` are the files that run before any subpath. */
  constructor(compilation: Compilation, subpaths: Subpath[], first: string[]) {
    this.graph = new Graph(compilation);
    const entries = entryModules(compilation);
    const files = catalogued(compilation);
    const needsOf = (...modules: (Module | null | undefined)[]): Set<Node> =>
      reach(modules.flatMap((module) => (module ? this.graph.read(module) : [])));

    for (const subpath of subpaths) {
      const module = subpath.chunk ? entries.get(subpath.chunk) : files.get(subpath.file);
      if (!module) continue;
      this.needs.set(subpath, needsOf(...first.map((file) => files.get(file)), module));
      if (!subpath.chunk) this.bindings.set(subpath, readerOf(compilation).of(module));
    }
    const optional = new Set([CATALOGUE, ...subpaths.map(({ chunk }) => chunk)]);
    const required = [...entries].flatMap(([name, module]) =>
      optional.has(name) ? [] : [needsOf(module)],
    );
    this.required = new Set(required.flatMap((nodes) => [...nodes]));

    const packed = [...this.needs].filter(([{ chunk }]) => !chunk);
    const apart = [...this.needs].flatMap(([{ chunk }, nodes]) => (chunk ? [nodes] : []));
    const needs = packed.map(([{ owner }, nodes]) => ({ owner: owner.name, nodes }));
    for (const [at, nodes] of packsOf(needs, [...required, ...apart]).entries()) {
      for (const { id } of nodes) this.packs.set(id, `pack.${at}`);
    }
  }

  /** Whether only subpaths need a module. */
  isOptional(module: Module): boolean {
    const node = this.graph.nodes.get(module.identifier());
    return node !== undefined && !this.required.has(node);
  }

  /** Whether it still holds after a save. Most leave the packages, and what is imported, alone. */
  survives(compilation: Compilation, changed: ReadonlySet<string>): boolean {
    const nodes = [...this.graph.nodes.values()].filter(({ file }) => changed.has(file ?? ''));
    const needs = [...this.needs.values()];
    if (nodes.some((node) => needs.some((need) => need.has(node)))) return false;
    const unchecked = new Map(nodes.map((node) => [node.id, node]));
    for (const module of compilation.modules) {
      const known = unchecked.get(module.identifier())?.imports;
      const now = known && importsOf(compilation, module);
      if (now && [...now.keys()].join() !== [...known.keys()].join()) return false;
    }
    return true;
  }

  /** The modules that import a stray peer which no main file needs, each with its request. */
  strayPeers({ side: { packages } }: Target): Map<Node, string> {
    const strays = new Map<Node, string>();
    for (const { folder, strayPeers: peers } of packages) {
      const isStray = ([request, node]: [string, Node]): boolean =>
        peers.includes(packageNameOf(request.replace(/\?.*/, ''))) && !this.required.has(node);
      for (const node of peers.length > 0 ? this.graph.nodes.values() : []) {
        const [request] = (node.file?.startsWith(folder) && [...node.imports].find(isStray)) || [];
        if (request) strays.set(node, request.replace(/\?.*/, ''));
      }
    }
    return strays;
  }
}
