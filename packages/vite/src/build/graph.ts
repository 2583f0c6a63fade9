import { init, parse } from 'es-module-lexer';
import type { Rolldown } from 'vite';
import { fileOf } from '../job.ts';

/** A module as plain data, which is quick to walk and outlives its build. */
export interface Node {
  id: string;
  file: string | undefined;
  /** Set for what was left out of the bundle. */
  external: string | undefined;
  code: string;
  imports: Node[];
  lazyImports: Node[];
  importers: Node[];
  /** How the module spells its imports, where `spell` has been asked. */
  requests?: Map<Node, string>;
}

/** A build's modules, as far as they could be read. */
export class Graph {
  readonly nodes = new Map<string, Node>();

  /** Until a module is added, it counts as left out. */
  node(id: string): Node {
    const node = this.nodes.get(id) ?? {
      id,
      file: fileOf(id),
      external: id,
      code: '',
      imports: [],
      lazyImports: [],
      importers: [],
    };
    this.nodes.set(id, node);
    return node;
  }

  add({ id, code, importedIds, dynamicallyImportedIds }: Rolldown.ModuleInfo): void {
    const node = this.node(id);
    node.external = undefined;
    node.code = code ?? '';
    node.imports = importedIds.map((each) => this.node(each));
    node.lazyImports = dynamicallyImportedIds.map((each) => this.node(each));
    for (const next of [...node.imports, ...node.lazyImports]) next.importers.push(node);
  }

  addAll(context: Rolldown.PluginContext): void {
    for (const id of context.getModuleIds()) {
      const info = context.getModuleInfo(id);
      // What was left out has no code.
      if (typeof info?.code === 'string') this.add(info);
    }
  }

  /** Finds the spelling of the imports that the manifest tells of: lazy ones, and those left out. */
  async spell(context: Rolldown.PluginContext): Promise<void> {
    await init();
    await Promise.all([...this.nodes.values()].map((node) => this.#spell(node, context)));
  }

  async #spell(node: Node, context: Rolldown.PluginContext): Promise<void> {
    const wanted = new Set([
      ...node.lazyImports,
      ...node.imports.filter(({ external }) => external),
    ]);
    if (wanted.size === 0) return;
    node.requests = new Map();
    const requests = parse(node.code)[0].flatMap(({ type, specifier }) =>
      specifier && (type === 'dynamic' || !specifier.startsWith('.')) ? specifier : [],
    );
    for (const request of requests) {
      const isAsWritten = wanted.has(this.nodes.get(request) as Node);
      const id = isAsWritten
        ? request
        : (await context.resolve(request, node.id).catch(() => null))?.id;
      const target = this.nodes.get(id ?? '');
      if (target && wanted.has(target)) node.requests.set(target, request);
    }
  }
}

/** The given nodes and all that they lead to, the nearest first. */
export function reach(roots: Node[], how: 'eagerly' | 'at all' = 'at all'): Set<Node> {
  const reached = new Set(roots);
  for (const { imports, lazyImports } of reached) {
    for (const next of imports) reached.add(next);
    if (how === 'at all') for (const next of lazyImports) reached.add(next);
  }
  return reached;
}
