import { existsSync } from 'node:fs';
import path from 'node:path';
import type { PackageJson } from '@esmx/core';
import { readPackageJson } from '@esmx/core/builder';
import type { BundledPackage, ManifestImport } from '@esmx/import';
import { type Compilation, type Module, rspack } from '@rspack/core';
import { parse as parseStatement } from 'acorn';
import { parse } from 'es-module-lexer';
import { isOwnSource, ownFile, sourceName } from '../target.ts';

const OWN_FOLDER = ownFile('.');

/** The file behind a module, or nothing for externals and generated code. */
export function fileOf(module: Module | null | undefined): string | undefined {
  const file = module instanceof rspack.NormalModule ? module.resource.replace(/\?.*$/, '') : '';
  return path.isAbsolute(file) && !file.startsWith(OWN_FOLDER) ? file : undefined;
}

/** A module's statements that import `request`. */
function importsIn(module: Module, request: string | undefined): string[] {
  if (!module.type.startsWith('javascript')) return [];
  const source = module.originalSource()?.source().toString() ?? '';
  try {
    return parse(source)[0]
      .filter(({ type, specifier }) => type === 'static' && specifier === request)
      .map(({ importStart, importEnd }) => source.slice(importStart, importEnd));
  } catch {
    // Rspack reports the syntax error.
    return [];
  }
}

/** Not the members of `import * as all`: that is how code probes for what may be missing. */
function namesIn(statement: string): string[] {
  const [node] = parseStatement(statement, { ecmaVersion: 'latest', sourceType: 'module' }).body;
  if (!node || !('specifiers' in node)) return [];
  return node.specifiers.flatMap((each) => {
    if (each.type === 'ImportNamespaceSpecifier') return [];
    if (each.type === 'ImportDefaultSpecifier') return ['default'];
    const name = each.type === 'ImportSpecifier' ? each.imported : each.local;
    return [name.type === 'Identifier' ? name.name : String(name.value)];
  });
}

/** The specifier that an external module stands for, which an alias may have changed. */
export function specifierOf(module: Module | null): string | undefined {
  if (!(module instanceof rspack.ExternalModule)) return undefined;
  return /"([^"]+)"/.exec(module.identifier())?.[1] ?? module.userRequest;
}

interface Use {
  module: Module;
  request: string | undefined;
  importer: string;
}

/** Sorted, so that equal sources give equal manifests. */
function usesOf({ moduleGraph }: Compilation, external: Module, root: string): Use[] {
  const requests = new Map<Module, string | undefined>();
  for (const { originModule, dependency } of moduleGraph.getIncomingConnections(external)) {
    if (originModule) requests.set(originModule, dependency.request);
  }
  const uses = [...requests].map(([module, request]) => {
    // Behind a generated shim stand the files that called `require`.
    const callers = (): (string | undefined)[] =>
      moduleGraph.getIncomingConnections(module).map(({ originModule }) => fileOf(originModule));
    const file = fileOf(module) ?? callers().sort()[0];
    return { module, request, importer: file ? importerName(root, file) : 'src/entry.node.ts' };
  });
  return uses.sort((a, b) => b.importer.localeCompare(a.importer));
}

/**
 * Who imports what from outside. Call it before modules are concatenated. The names that an
 * optional module imports are not noted, as they would be asked of sites that never load it.
 */
export function collectImports(
  compilation: Compilation,
  root: string,
  isOptional: (module: Module) => boolean,
): Map<string, ManifestImport> {
  const imports = new Map<string, ManifestImport>();
  for (const external of compilation.modules) {
    const specifier = specifierOf(external);
    if (!specifier) continue;
    const all = usesOf(compilation, external, root);
    const uses = all.filter(({ module }) => !isOptional(module));
    const importer = (uses[0] ?? all[0])?.importer ?? '';
    const item = imports.get(specifier) ?? { names: {}, importer };
    imports.set(specifier, item);
    for (const use of uses) {
      const names = importsIn(use.module, use.request).flatMap(namesIn);
      item.names = {
        ...Object.fromEntries(names.map((name) => [name, use.importer])),
        ...item.names,
      };
    }
  }
  return imports;
}

function importerName(root: string, file: string): string {
  return sourceName(root, file).replace(/^.*node_modules\//, 'node_modules/');
}

/** The module that each entry starts from. */
export function entryModules(compilation: Compilation): Map<string, Module> {
  const modules = new Map<string, Module>();
  for (const [name, { dependencies }] of compilation.entries) {
    const last = dependencies.at(-1);
    const module = last && compilation.moduleGraph.getModule(last);
    if (module) modules.set(name, module);
  }
  return modules;
}

export function isScript(file: string): boolean {
  return /\.m?js$/.test(file) && !file.includes('.hot-update.');
}

/** An entry's own script. */
export function scriptOf(compilation: Compilation, entry: string): string | undefined {
  return [...(compilation.namedChunks.get(entry)?.files ?? [])].find(isScript);
}

function packageAround(folder: string, known: Map<string, PackageJson>): PackageJson {
  let pkg = known.get(folder);
  if (!pkg) {
    // One with no name only sets the module type of a package's subfolder.
    pkg = existsSync(path.join(folder, 'package.json')) ? readPackageJson(folder) : {};
    const above = path.dirname(folder);
    if (!(pkg.name && pkg.version) && above !== folder) pkg = packageAround(above, known);
    known.set(folder, pkg);
  }
  return pkg;
}

export function bundledPackages(
  modules: Iterable<Module>,
  root: string,
): Record<string, BundledPackage> {
  const known = new Map<string, PackageJson>();
  const bundled = new Map<string, BundledPackage>();
  for (const module of modules) {
    const file = fileOf(module);
    if (!file || isOwnSource(sourceName(root, file))) continue;
    const { name, version = '0.0.0' } = packageAround(path.dirname(file), known);
    if (name)
      bundled.set(name, { version, bytes: (bundled.get(name)?.bytes ?? 0) + module.size() });
  }
  return Object.fromEntries([...bundled].sort(([a], [b]) => a.localeCompare(b)));
}
