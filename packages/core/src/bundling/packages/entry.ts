import { readFile } from 'node:fs/promises';
import { init, parse } from 'es-module-lexer';
import { exportName } from '../names.ts';
import { commonJsNames, subpathNames } from './commonjs-names.ts';

/** A file of a shared package that others import. */
export interface PackageFile {
  file: string;
  /** Whether the options name it. A subpath that they do not is run less readily for its names. */
  isListed: boolean;
  /** The file that an `import` in `from` leads to. */
  resolve(request: string, from: string): Promise<string | undefined>;
}

interface Job extends PackageFile {
  mode: string;
  isShared(request: string): boolean;
}

async function namesOf({ isListed, mode }: Job, file: string): Promise<string[]> {
  if (isListed) return commonJsNames(file, mode);
  return (await subpathNames([file], mode)).get(file) ?? [];
}

interface Starred {
  names: string[];
  /** Whether some `export *` leads where a bundler sees no names: to CommonJS, or to another module. */
  isOpen: boolean;
  seen: Set<string>;
}

async function followStars(job: Job, file: string, found: Starred): Promise<void> {
  if (found.seen.has(file) || !/\.[cm]?js$/.test(file)) return;
  found.seen.add(file);
  const [, exports, , isModule] = parse(await readFile(file, 'utf8'));
  if (!isModule) {
    found.isOpen = true;
    found.names.push(...(await namesOf(job, file)));
  }
  for (const item of exports) {
    if (item.type !== 'reexport-all') found.names.push(item.name);
    else if (job.isShared(item.from)) found.isOpen = true;
    else {
      const next = await job.resolve(item.from, file);
      if (next) await followStars(job, next, found);
    }
  }
}

/** Behind one open `export *`, a bundler drops every name that is not listed. These are they. */
async function starredNames(job: Job, file: string): Promise<string[]> {
  const found: Starred = { names: [], isOpen: false, seen: new Set() };
  await followStars(job, file, found);
  return found.isOpen ? found.names.filter((name) => name !== 'default').map(exportName) : [];
}

/**
 * Writes the entry of a `pkg:` export or of a subpath. It imports the package by path: by name it would be taken
 * for the shared one, which is this very entry.
 */
export async function packageEntry(job: Job): Promise<string> {
  const { file } = job;
  const request = JSON.stringify(file);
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
    const named = [...(hasDefault ? ['default'] : []), ...(await starredNames(job, file))];
    return `export * from ${request};\nexport { ${[...new Set(named)].join(', ')} } from ${request};`;
  }

  const names = await namesOf(job, file);
  // As in Node, the name "module.exports" is what `require` gives.
  return `const all = require(${request});
const { ${names.map((name, at) => `${name}: $${at}`).join(', ')} } = all ?? {};
export { all as 'module.exports', ${names.map((name, at) => `$${at} as ${name}`).join(', ')} };
export default all?.__esModule && 'default' in all ? all.default : all;`;
}

/**
 * Code for what `require()` of a shared package gives, from its namespace `all`. The bare namespace
 * would not even be callable.
 */
export const REQUIRED_VALUE = `'module.exports' in all
  ? all['module.exports']
  : Object.defineProperties({ __esModule: true }, Object.fromEntries(Object.keys(all).map((name) => [name, { enumerable: true, get: () => all[name] }])))`;
