import { readFile } from 'node:fs/promises';
import type { LoaderContext, ResolveOptions } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import { commonJsNames } from '../packages/commonjs-names.ts';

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
    return `export * from ${request};${hasDefault ? `\nexport { default } from ${request};` : ''}`;
  }

  const names = (await commonJsNames(file, source, this.mode ?? 'production')).filter(
    (name) => name !== 'default' && name !== '__esModule',
  );
  // As in Node, the name "module.exports" is what `require` gives.
  return `const all = require(${request});
const { ${names.map((name, at) => `${name}: $${at}`).join(', ')} } = all ?? {};
export { all as 'module.exports', ${names.map((name, at) => `$${at} as ${name}`).join(', ')} };
export default all?.__esModule && 'default' in all ? all.default : all;`;
}
