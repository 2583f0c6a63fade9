import { isBuiltin } from 'node:module';
import path from 'node:path';
import { type BuildSide, reasonToLeaveOut, type Subpath } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import { fileOf } from '../job.ts';
import type { Failure } from '../problems.ts';
import type { Entry } from './entries.ts';
import { type Graph, type Node, reach } from './graph.ts';

/**
 * Keeps subpaths that cannot be built from failing a build that never asked for them. Each is left
 * out with its reason, for the linker to tell whoever does ask.
 */
export class LeftOut {
  /** By specifier, as each attempt locates the subpaths anew. */
  readonly reasons = new Map<string, string>();
  readonly #side: BuildSide;
  /** By module id, why no subpath may have it. */
  readonly #faults = new Map<string, string>();

  constructor(side: BuildSide) {
    this.#side = side;
  }

  get all(): Map<Subpath, string> {
    return new Map(
      [...this.reasons].map(([specifier, reason]) => [
        this.#side.subpaths.get(specifier) as Subpath,
        reason,
      ]),
    );
  }

  /** Notes an import that an export may have, but that a subpath is left out for. */
  noteImport(request: string, importer: string): void {
    const { packages, env } = this.#side;
    const isStray = packages.some(
      ({ folder, strayPeers }) =>
        strayPeers.includes(packageNameOf(request)) && path.normalize(importer).startsWith(folder),
    );
    if (isStray || (env === 'client' && isBuiltin(request) && request.startsWith('node:'))) {
      this.#faults.set(importer, reasonToLeaveOut(importer, request));
    }
  }

  /** Takes what went wrong in a build. Gives the failures that leaving out subpaths does not mend. */
  take(failures: Failure[], graph: Graph, entries: Entry[]): Failure[] {
    const required = requiredNodes(graph, entries);
    const fatal = failures.filter(({ id = '', code, exporter }) => {
      const node = graph.nodes.get(id);
      if (!node || required.has(node)) return true;
      if (!this.#faults.has(id))
        this.#faults.set(
          id,
          reasonToLeaveOut(fileOf(id) ?? '', code === 'UNRESOLVED_IMPORT' ? exporter : undefined),
        );
      return false;
    });
    const isFaulty = (node: Node): boolean => this.#faults.has(node.id) && !required.has(node);
    for (const { id, subpath } of this.#faults.size > 0 ? entries : []) {
      const faulty = subpath && [...reach([graph.node(id)])].find(isFaulty);
      if (faulty) this.reasons.set(subpath.specifier, this.#faults.get(faulty.id) as string);
    }
    return fatal;
  }
}

/** What the module's entries and listed exports need. A fault in these fails the build. */
export function requiredNodes(graph: Graph, entries: Entry[]): Set<Node> {
  return reach(entries.flatMap(({ id, subpath }) => (subpath ? [] : graph.node(id))));
}

export interface Pack {
  name: string;
  /** How many of the listed exports need it. */
  users: number;
}

/**
 * By module id, the chunk that it goes to. With hundreds of subpaths as entries, a package's index
 * would import as many files. So what the same listed exports need stays together.
 */
export function packsOf(graph: Graph, entries: Entry[]): Map<string, Pack> {
  const users = new Map<string, number[]>();
  for (const [at, { id, subpath, file }] of entries.entries()) {
    if (subpath || file) continue;
    for (const node of reach(graph.node(id).imports, 'eagerly')) {
      if (!node.external) users.set(node.id, [...(users.get(node.id) ?? []), at]);
    }
  }
  const keys = [...new Set([...users.values()].map(String))];
  return new Map(
    [...users].map(([id, own]) => [
      id,
      { name: `pack.${keys.indexOf(String(own))}`, users: own.length },
    ]),
  );
}
