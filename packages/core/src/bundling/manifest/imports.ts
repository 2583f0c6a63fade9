import { isBuiltin } from 'node:module';
import type { ManifestChunk, ManifestImport } from '@esmx/import';
import { MOUNTS, partOf } from '@esmx/import';
import { parse as parseStatement } from 'acorn';
import { parse } from 'es-module-lexer';
import { sourceName } from '../names.ts';
import type { BuildSide } from '../side.ts';
import type { Files } from './files.ts';
import type { ImportUse } from './output.ts';
import { addWholes } from './parts.ts';

/** A script's statements that import `request`. */
function statementsOf({ code, request }: ImportUse): string[] {
  return parse(code)[0]
    .filter(({ type, specifier }) => type === 'static' && specifier === request)
    .map(({ importStart, importEnd }) => code.slice(importStart, importEnd));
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

/** The names that an optional file imports are not noted: sites that never load it would be asked. */
function describeImport(uses: ImportUse[], root: string): ManifestImport {
  const nameOf = ({ file }: ImportUse): string =>
    file
      ? sourceName(root, file).replace(/^.*node_modules\//, 'node_modules/')
      : 'src/entry.node.ts';
  // Sorted, so that equal sources give equal manifests.
  const all = uses
    .map((use) => ({ use, importer: nameOf(use) }))
    .sort((a, b) => b.importer.localeCompare(a.importer));
  const required = all.filter(({ use }) => !use.isOptional);
  const names = required.toReversed().flatMap(({ use, importer }) =>
    statementsOf(use)
      .flatMap(namesIn)
      .map((name) => [name, importer]),
  );
  return { names: Object.fromEntries(names), importer: (required[0] ?? all[0])?.importer ?? '' };
}

/** Not what Node supplies, nor what the user's own settings leave out of the bundle. */
function isLinked(specifier: string, side: BuildSide): boolean {
  const { plan, env, exports } = side;
  if (specifier === '@esmx/core') return env === 'client';
  if (specifier === MOUNTS || partOf(specifier)) return true;
  if (env === 'server' && isBuiltin(specifier)) return false;
  return specifier in exports || !!side.findSubpath(specifier) || plan.isShared(specifier, env);
}

/** What some chunks leave to the linker. Their own lists of imports are cut down to that. */
export function linkImports(
  chunks: Record<string, ManifestChunk>,
  files: Files,
  uses: ReadonlyMap<string, ImportUse[]>,
  side: BuildSide,
): Record<string, ManifestImport> {
  const { module, env } = side;
  const scripts = [...new Set(Object.values(chunks).flatMap(({ js }) => js))].map((file) =>
    files.script(file),
  );
  const eager = new Set(scripts.flatMap(({ imports }) => imports));
  const lazy = new Set(scripts.flatMap(({ lazyImports }) => lazyImports));
  const imports: Record<string, ManifestImport> = {};
  for (const [specifier, own] of [...uses].sort(([a], [b]) => a.localeCompare(b))) {
    if (!(eager.has(specifier) || lazy.has(specifier)) || !isLinked(specifier, side)) continue;
    const from = module.moduleConfig.imports[env][specifier];
    imports[specifier] = {
      ...describeImport(own, module.root),
      lazy: lazy.has(specifier) || undefined,
      from,
    };
  }
  addWholes(imports, module.moduleConfig.imports[env]);
  for (const chunk of Object.values(chunks)) {
    chunk.imports = chunk.imports.filter((specifier) => Object.hasOwn(imports, specifier));
  }
  return imports;
}
