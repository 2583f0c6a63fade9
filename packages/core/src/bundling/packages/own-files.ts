import path from 'node:path';
import { type Diagnostic, packageNameOf } from '@esmx/import';
import { tokenizer } from 'acorn';

/** How to walk a bundler's own graph of modules. */
export interface ServerGraph<Module> {
  /** Less those that only subpaths need: nobody may ever import them. */
  modules: Iterable<Module>;
  /** Those that import one of Node's modules whose name passes `test`. */
  importersOf(test: (request: string) => boolean): Module[];
  /** The module that first imported it. */
  issuerOf(module: Module): Module | null | undefined;
  fileOf(module: Module): string | undefined;
  codeOf(module: Module): string;
}

/** Without one of these, code can do nothing with a path. */
const OPENS_FILES = /^(node:)?(fs|fs\/promises|worker_threads|child_process|module)$/;

/** The ways in which a file asks where it is, which a bundle answers with its own place. */
const OWN_PLACE =
  /\b__(dir|file)name\b|\brequire\.resolve\(|\bimport\.meta\.(dirname|filename|resolve)\b|\bfileURLToPath\(import\.meta\.url\)/;

/** By tokens, so that comments and strings do not count. */
function ownPlaceIn(source: string): string | undefined {
  if (!OWN_PLACE.test(source)) return undefined;
  try {
    const tokens = [...tokenizer(source, { ecmaVersion: 'latest', allowHashBang: true })];
    const code = tokens.map(({ type, start, end }) => {
      if (/^(string|template|regexp)$/.test(type.label)) return '""';
      return source.slice(start, end) + (type.keyword && type.keyword !== 'import' ? ' ' : '');
    });
    return OWN_PLACE.exec(code.join('').replace(/typeof __(dir|file)name/g, ''))?.[0];
  } catch {
    return undefined;
  }
}

function problemOf(name: string, file: string | undefined, what: string): Diagnostic {
  return {
    code: 'READS_OWN_FILES',
    file,
    cause: `The server bundle holds "${name}", which ${what}. Its other files are not in the artifact.`,
    remedy: `Add external: ['${name}'] to "modules" in src/entry.node.ts, and install it where the hub runs.`,
  };
}

/** The installed package that the module's own code imported, and that brought this file along. */
function dependencyOf<Module>(graph: ServerGraph<Module>, start: Module): string | undefined {
  let name: string | undefined;
  for (let module: Module | null | undefined = start; module; module = graph.issuerOf(module)) {
    const file = graph.fileOf(module);
    const inside = /.*[\\/]node_modules[\\/](.*)/.exec(file ?? '')?.[1];
    if (inside) name = packageNameOf(inside.replaceAll('\\', '/'));
    else if (file) break;
  }
  return name;
}

/** A warning for each package in a server bundle that needs files which are not in it. */
export function unbundlablePackages<Module>(graph: ServerGraph<Module>): Diagnostic[] {
  const openers = graph.importersOf((request) => OPENS_FILES.test(request));
  const suspects = new Set(openers.flatMap((module) => dependencyOf(graph, module) ?? []));
  const problems: Diagnostic[] = [];
  for (const module of graph.modules) {
    const file = graph.fileOf(module);
    const isAddon = file?.endsWith('.node');
    const name = (isAddon || suspects.size > 0) && dependencyOf(graph, module);
    if (!name) continue;
    const use = suspects.has(name) && ownPlaceIn(graph.codeOf(module))?.replace(/\($/, '');
    if (!isAddon && !use) continue;
    const what = isAddon ? 'loads a native addon' : `looks for files beside its own, by ${use}`;
    problems.push(problemOf(name, file, what));
    suspects.delete(name);
  }
  return problems;
}

/**
 * Stands for a native addon, which no bundle can hold, and so fails as a missing one does. Many
 * packages only try theirs, and go on without it.
 */
export function absentAddon(file: string): string {
  const message = `[READS_OWN_FILES] The native addon ${path.basename(file)} is not in the bundle. List its package in modules.external.`;
  return `throw new Error(${JSON.stringify(message)});`;
}
