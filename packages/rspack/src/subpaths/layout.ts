import type { BuildSide, Subpath } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import type { Compilation, Module } from '@rspack/core';
import { type Bindings, readerOf } from '../bindings/reader.ts';
import { entryModules } from '../manifest/modules.ts';
import type { Target } from '../target.ts';
import { gatheredPacks } from './gathered.ts';
import { Graph, importsOf, type Node, reach, readLive } from './graph.ts';
import { packedOf, packsOf } from './packs.ts';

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
  /** What each has to load. With parts, that is less than all that it imports. */
  loads = this.needs;
  /** The exports of the subpaths that get a facade. */
  readonly bindings = new Map<Subpath, Bindings>();
  /** By module identifier, the name of its pack. */
  readonly packs = new Map<string, string>();
  /** The identifiers of the modules that stay in an entry as well. */
  copied = new Set<string>();
  /** By name, the modules of each entry, with all that they import. */
  readonly #entries: Map<string, Set<Node>>;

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
    const required = [...entries].filter(([name]) => !optional.has(name));
    this.#entries = new Map(required.map(([name, module]) => [name, needsOf(module)]));
    this.required = new Set([...this.#entries.values()].flatMap((nodes) => [...nodes]));

    for (const [{ chunk }, nodes] of this.needs) if (chunk) this.#entries.set(chunk, nodes);
    if (!this.#hasParts) this.#name(packsOf(packedOf(this.needs), [...this.#entries.values()]));
  }

  get #hasParts(): boolean {
    return [...this.needs.keys()].some(({ picks }) => picks);
  }

  /** Lays out the packs of a side with parts. Call it once Rspack has led imports past the indexes. */
  gather(compilation: Compilation, side: BuildSide): void {
    if (!this.#hasParts) return;
    const live = readLive(compilation, this.graph);
    // A subpath's own module comes after all that it imports.
    const loadOf = (nodes: Set<Node>): Set<Node> => reach([...nodes].slice(-1), live);
    this.loads = new Map([...this.needs].map(([subpath, nodes]) => [subpath, loadOf(nodes)]));
    const entries = new Map([...this.#entries].map(([name, nodes]) => [name, loadOf(nodes)]));
    const { packs, copied } = gatheredPacks({ loads: this.loads, entries, live }, side);
    this.#name(packs);
    this.copied = new Set(copied.map(({ id }) => id));
  }

  #name(packs: Node[][]): void {
    this.packs.clear();
    for (const [at, nodes] of packs.entries()) {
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
