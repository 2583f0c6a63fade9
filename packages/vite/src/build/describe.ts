import {
  type BuildSide,
  type BuiltSubpath,
  type ImportUse,
  type SideOutput,
  type Subpath,
  unbundlablePackages,
} from '@esmx/core/builder';
import type { Rolldown } from 'vite';
import type { Start, Unit } from '../groups.ts';
import { ownScriptOf } from '../job.ts';
import type { Entry } from './entries.ts';
import { type Graph, type Node, reach } from './graph.ts';
import { requiredNodes } from './subpaths.ts';

/** A side's output, with its entries in place of their groups, so that dev can add its own. */
export interface Described extends Omit<SideOutput, 'groups' | 'files' | 'leftOut'> {
  starts: Start[];
}

function unitsOf(chunks: Rolldown.OutputChunk[], graph: Graph): Map<string, Unit> {
  const units = new Map<string, Unit>();
  const holders = new Map<string, Unit>();
  const nodesOf = ({ moduleIds }: Rolldown.OutputChunk): Node[] =>
    moduleIds.flatMap((id) => graph.nodes.get(id) ?? []);
  for (const chunk of chunks) {
    const { fileName: script, viteMetadata: meta, moduleIds, facadeModuleId } = chunk;
    const sources = nodesOf(chunk).flatMap(({ file, code }) =>
      file ? { file, size: code.length } : [],
    );
    const [css, assets] = [[...(meta?.importedCss ?? [])], [...(meta?.importedAssets ?? [])]];
    const unit = { script, css, assets, sources, imports: [], lazyImports: [] };
    units.set(script, unit);
    for (const id of moduleIds) if (!holders.has(id)) holders.set(id, unit);
    if (facadeModuleId) holders.set(facadeModuleId, unit);
  }
  for (const chunk of chunks) {
    const unit = units.get(chunk.fileName) as Unit;
    unit.imports = chunk.imports.flatMap((name) => units.get(name) ?? []);
    unit.lazyImports = nodesOf(chunk).flatMap(({ file: importer, lazyImports, requests }) =>
      lazyImports.flatMap((target) => {
        const [file, holder] = [target.file, holders.get(target.id)];
        return file && holder
          ? { importer, request: requests?.get(target), file, unit: holder }
          : [];
      }),
    );
  }
  return units;
}

function importsOf(nodes: Iterable<Node>, required: Set<Node>): Map<string, ImportUse[]> {
  const imports = new Map<string, ImportUse[]>();
  for (const node of nodes) {
    if (!node.external) continue;
    const uses = node.importers.map((importer) => ({
      // Behind a generated shim stand the files that called `require`.
      file: importer.file ?? importer.importers.map(({ file }) => file).sort()[0],
      code: importer.code,
      request: importer.requests?.get(node),
      isOptional: !required.has(importer),
    }));
    imports.set(node.external, uses);
  }
  return imports;
}

function warnOfPackages(side: BuildSide, graph: Graph, required: Set<Node>): void {
  // The nearest importer comes first, so no chain runs in a circle.
  const issuers = new Map<Node, Node | undefined>();
  for (const node of required) {
    if (!issuers.has(node)) issuers.set(node, undefined);
    for (const next of [...node.imports, ...node.lazyImports])
      if (!issuers.has(next)) issuers.set(next, node);
  }
  const problems = unbundlablePackages<Node>({
    modules: required,
    importersOf: (test) =>
      [...graph.nodes.values()].flatMap(({ external, importers }) =>
        external && test(external) ? importers : [],
      ),
    issuerOf: (node) => issuers.get(node),
    fileOf: ({ file }) => file,
    codeOf: ({ code }) => code,
  });
  for (const problem of problems) side.warn(problem);
}

/** `entries` are those that were kept. */
export function describe(
  side: BuildSide,
  chunks: Rolldown.OutputChunk[],
  graph: Graph,
  entries: Entry[],
): Described {
  const units = unitsOf(chunks, graph);
  const scripts = new Map(
    chunks.flatMap(({ isEntry, name, fileName }) => (isEntry ? [[name, fileName]] : [])),
  );
  const required = requiredNodes(graph, entries);
  if (side.env === 'server') warnOfPackages(side, graph, required);
  const subpaths = new Map<Subpath, BuiltSubpath>();
  for (const { chunk, id, subpath } of entries) {
    if (subpath) subpaths.set(subpath, { chunks: [chunk], needs: reach([graph.node(id)]) });
  }
  return {
    starts: entries.map(({ chunk, file }) => ({
      id: chunk,
      file,
      unit: units.get(scripts.get(chunk) ?? '') as Unit,
    })),
    imports: importsOf(graph.nodes.values(), required),
    scripts: [...required].flatMap(({ id, code }) => {
      const file = ownScriptOf(id, side.module.root);
      return file ? { file, code } : [];
    }),
    subpaths,
  };
}
