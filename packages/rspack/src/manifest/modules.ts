import { existsSync } from 'node:fs';
import path from 'node:path';
import type { PackageJson } from '@esmx/core';
import { readPackageJson } from '@esmx/core/builder';
import type { BundledPackage, ManifestImport } from '@esmx/import';
import { type Compilation, type Module, rspack } from '@rspack/core';
import { parse as parseStatement } from 'acorn';
import { parse } from 'es-module-lexer';
import { isOwnSource, ownFile, sourceName } from '../target.ts';

/** The file behind a module, or nothing for externals and generated code. */
export function fileOf(module: Module | null | undefined): string | undefined {
  const file = module instanceof rspack.NormalModule ? module.resource.replace(/\?.*$/, '') : '';
  return path.isAbsolute(file) && !file.startsWith(ownFile('.')) ? file : undefined;
}

function staticImportsOf(
  module: Module,
): { statement: string; specifier: string; star: boolean }[] {
  if (!module.type.startsWith('javascript')) return [];
  const source = module.originalSource()?.source().toString() ?? '';
  try {
    return parse(source)[0].flatMap((item) => {
      if (item.type !== 'static' && item.type !== 'reexport-star') return [];
      const statement = source.slice(item.importStart, item.importEnd);
      return [{ statement, specifier: item.specifier, star: item.type === 'reexport-star' }];
    });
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
function specifierOf(module: Module | null): string | undefined {
  if (!(module instanceof rspack.ExternalModule)) return undefined;
  return /"([^"]+)"/.exec(module.identifier())?.[1] ?? module.userRequest;
}

/** Who imports what from outside. Call it before modules are concatenated. */
export function collectImports(
  compilation: Compilation,
  root: string,
): Map<string, ManifestImport> {
  const { moduleGraph } = compilation;
  const imports = new Map<string, ManifestImport>();
  for (const external of compilation.modules) {
    const specifier = specifierOf(external);
    if (!specifier) continue;
    const importers = new Map<Module, string | undefined>();
    for (const { originModule, dependency } of moduleGraph.getIncomingConnections(external)) {
      if (originModule) importers.set(originModule, dependency.request);
    }
    const item = imports.get(specifier) ?? { names: {}, importer: '' };
    imports.set(specifier, item);
    const uses = [...importers].map(([module, request]) => {
      // Behind a generated shim stands the file that called `require`.
      const file = fileOf(module) ?? fileOf(moduleGraph.getIssuer(module));
      return { module, request, name: file ? importerName(root, file) : 'src/entry.node.ts' };
    });
    // Sorted, so that equal sources give equal manifests.
    for (const { module, request, name } of uses.sort((a, b) => b.name.localeCompare(a.name))) {
      item.importer ||= name;
      const statements = staticImportsOf(module).filter((each) => each.specifier === request);
      for (const used of statements.flatMap(({ statement }) => namesIn(statement))) {
        if (!Object.hasOwn(item.names, used)) item.names[used] = name;
      }
    }
  }
  return imports;
}

function importerName(root: string, file: string): string {
  return sourceName(root, file).replace(/^.*node_modules\//, 'node_modules/');
}

/** The outside specifiers that a module passes on with `export *`, which Rspack drops. */
export function starsOf(
  compilation: Compilation,
  module: Module,
  seen = new Set<Module>(),
): string[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const requests = staticImportsOf(module).flatMap(({ star, specifier }) =>
    star ? [specifier] : [],
  );
  if (requests.length === 0) return [];
  return compilation.moduleGraph
    .getOutgoingConnections(module)
    .flatMap(({ dependency, module: next }) => {
      if (!next || !requests.includes(dependency.request ?? '')) return [];
      return specifierOf(next) ?? starsOf(compilation, next, seen);
    });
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
