import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { LoaderContext, ResolveOptions } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import { commonJsNames } from '../packages/commonjs-names.ts';

async function namesOf(loader: LoaderContext, file: string, source: string): Promise<string[]> {
  const names = await commonJsNames(file, source, loader.mode ?? 'production');
  return names.filter((name) => name !== 'default' && name !== '__esModule');
}

/** If `export *` leads to CommonJS, Rspack drops every name that is not listed. These are they. */
async function starredNames(
  loader: LoaderContext,
  file: string,
  seen = new Set<string>(),
  own: string[] = [],
): Promise<string[]> {
  if (seen.has(file) || !/\.[cm]?js$/.test(file)) return [];
  seen.add(file);
  const source = await readFile(file, 'utf8');
  const [imports, exports, , isModule] = parse(source);
  if (!isModule) return namesOf(loader, file, source);
  const resolve = loader.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  const names: string[] = [];
  own.push(...exports.flatMap((item) => ('name' in item ? item.name : [])));
  for (const item of imports) {
    if (item.type !== 'reexport-star') continue;
    const next = await resolve(path.dirname(file), item.specifier)?.catch(() => undefined);
    if (next) names.push(...(await starredNames(loader, next, seen, own)));
  }
  return names.length > 0 ? [...names, ...own.filter((name) => name !== 'default')] : [];
}

/**
 * Writes the entry of a `pkg:` export. It imports the package by path: by name it would be taken
 * for the shared one, which is this very entry.
 */
export default async function packageEntry(this: LoaderContext): Promise<string> {
  const specifier = new URLSearchParams(this.resourceQuery).get('package') ?? '';
  // The running server supplies core.
  if (specifier === '@esmx/core') return "export * from '@esmx/core';";
  const resolve = this.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  const file = (await resolve(this.rootContext, specifier)) as string;
  const request = JSON.stringify(file);
  this.addDependency(file);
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

  const names = await namesOf(this, file, source);
  // As in Node, the name "module.exports" is what `require` gives.
  return `const all = require(${request});
const { ${names.map((name, at) => `${name}: $${at}`).join(', ')} } = all ?? {};
export { all as 'module.exports', ${names.map((name, at) => `$${at} as ${name}`).join(', ')} };
export default all?.__esModule && 'default' in all ? all.default : all;`;
}
