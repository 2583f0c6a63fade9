import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { LoaderContext, ResolveOptions } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import { exportName } from '../bindings/reader.ts';
import { commonJsNames, subpathNames } from '../packages/commonjs-names.ts';

export interface PackageEntryOptions {
  fileOf(subpath: string): string | undefined;
  isShared(request: string): boolean;
}

type Loader = LoaderContext<PackageEntryOptions>;

async function namesOf(
  { resourceQuery, mode = 'production' }: Loader,
  file: string,
): Promise<string[]> {
  if (resourceQuery.startsWith('?package=')) return commonJsNames(file, mode);
  return (await subpathNames([file], mode)).get(file) ?? [];
}

interface Starred {
  names: string[];
  /** Whether some `export *` leads where Rspack sees no names: to CommonJS, or to another module. */
  isOpen: boolean;
  seen: Set<string>;
}

async function followStars(loader: Loader, file: string, found: Starred): Promise<void> {
  if (found.seen.has(file) || !/\.[cm]?js$/.test(file)) return;
  found.seen.add(file);
  const [, exports, , isModule] = parse(await readFile(file, 'utf8'));
  if (!isModule) {
    found.isOpen = true;
    found.names.push(...(await namesOf(loader, file)));
  }
  const resolve = loader.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  for (const item of exports) {
    if (item.type !== 'reexport-all') found.names.push(item.name);
    else if (loader.getOptions().isShared(item.from)) found.isOpen = true;
    else {
      const next = await resolve(path.dirname(file), item.from)?.catch(() => undefined);
      if (next) await followStars(loader, next, found);
    }
  }
}

/** Behind one open `export *`, Rspack drops every name that is not listed. These are they. */
async function starredNames(loader: Loader, file: string): Promise<string[]> {
  const found: Starred = { names: [], isOpen: false, seen: new Set() };
  await followStars(loader, file, found);
  return found.isOpen ? found.names.filter((name) => name !== 'default').map(exportName) : [];
}

/**
 * Writes the entry of a `pkg:` export or of a subpath. It imports the package by path: by name it would be taken
 * for the shared one, which is this very entry.
 */
export default async function packageEntry(this: Loader): Promise<string> {
  const query = new URLSearchParams(this.resourceQuery);
  const specifier = query.get('package') ?? '';
  // The running server supplies core.
  if (specifier === '@esmx/core') return "export * from '@esmx/core';";
  const resolve = this.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  const subpath = this.getOptions().fileOf(query.get('subpath') ?? '');
  const file = subpath ?? ((await resolve(this.rootContext, specifier)) as string);
  const request = JSON.stringify(file);
  this.addDependency(file);
  if (file.endsWith('.vue'))
    return `export * from ${request};\nexport { default } from ${request};`;
  if (!/\.[cm]?[jt]sx?$/.test(file)) {
    return file.endsWith('.json') ? `export { default } from ${request};` : `import ${request};`;
  }

  const source = await readFile(file, 'utf8');
  await init();
  const [, exports, , isModule] = parse(source);
  if (isModule) {
    const hasDefault = exports.some((item) => 'name' in item && item.name === 'default');
    const named = [...(hasDefault ? ['default'] : []), ...(await starredNames(this, file))];
    return `export * from ${request};\nexport { ${[...new Set(named)].join(', ')} } from ${request};`;
  }

  const names = await namesOf(this, file);
  // As in Node, the name "module.exports" is what `require` gives.
  return `const all = require(${request});
const { ${names.map((name, at) => `${name}: $${at}`).join(', ')} } = all ?? {};
export { all as 'module.exports', ${names.map((name, at) => `$${at} as ${name}`).join(', ')} };
export default all?.__esModule && 'default' in all ? all.default : all;`;
}
