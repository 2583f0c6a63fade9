import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { digest } from '../disk/digest.ts';
import type { Declarations } from './gather.ts';

/** The package.json of a module's declarations, which are an ordinary types package. */
export interface TypesPackage {
  name: string;
  version: string;
  exports?: Record<string, string>;
  /** Marks the folder as ours to replace. */
  esmx: {
    /** Changes whenever any type does. */
    hash: string;
    /** The packages and other modules that the declarations import. */
    imports: string[];
  };
  [field: string]: unknown;
}

/** The folder of the declarations. No export's name can begin so. */
const INNER = '~';

/** Where TypeScript looks for the types of a name: `@team/shop` gives `@types/team__shop`. */
export function typesNameOf(name: string): string {
  return `@types/${name.replace(/^@(.+)\//, '$1__')}`;
}

export function readTypesPackage(folder: string): TypesPackage | undefined {
  try {
    const pkg = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as TypesPackage;
    return typeof pkg.esmx.hash === 'string' && Array.isArray(pkg.esmx.imports) ? pkg : undefined;
  } catch {
    // Absent, damaged or someone else's.
    return undefined;
  }
}

export function writeTypesPackage(
  folder: string,
  pkg: TypesPackage,
  files: [name: string, text: string][] = [],
): void {
  const own = {
    'package.json': `${JSON.stringify({ type: 'module', ...pkg }, null, 2)}\n`,
    // TypeScript 5 loads every package in @types by itself, and reports one that has no index.
    'index.d.ts': 'export {};\n',
  };
  for (const [name, text] of [...files, ...Object.entries(own)]) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}

/** Writes a module's declarations as a package that holds no path of this machine. */
export function writeDeclarations(
  folder: string,
  module: { name: string; version: string; root: string },
  { texts, entries, imports }: Declarations,
): void {
  let base = module.root;
  const isOutside = (file: string): boolean =>
    path.relative(base, file).startsWith(`..${path.sep}`);
  while ([...texts.keys()].some(isOutside)) base = path.dirname(base);
  const nameOf = (file: string): string =>
    `${INNER}/${path.relative(base, file).replaceAll(path.sep, '/')}`;

  const files = [...texts].map(([file, text]): [string, string] => [nameOf(file), text]);
  const exports = {
    ...Object.fromEntries(
      Object.entries(entries).map(([name, file]) => [`./${name}`, `./${nameOf(file)}`]),
    ),
    // A consumer's own declarations may have to name a type that no export passes on.
    [`./${INNER}/*`]: `./${INNER}/*`,
  };
  const { version } = module;
  const esmx = {
    hash: digest(JSON.stringify([version, exports, files])),
    imports: [...imports].sort(),
  };
  writeTypesPackage(folder, { name: typesNameOf(module.name), version, exports, esmx }, files);
}
