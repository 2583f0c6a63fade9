import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { packageNameOf } from '@esmx/import';
import { decodeText } from '../disk/json-file.ts';

/** The declarations that a module's exports reach. Each is known by the path it would have beside its source. */
export interface Declarations {
  texts: Map<string, string>;
  /** By export name. */
  entries: Record<string, string>;
  /** The packages and other modules that they import. */
  imports: Set<string>;
  /** Sources that they reach and that the compiler wrote nothing for. */
  missing: Set<string>;
}

const SPECIFIER =
  /(\bfrom\s*|\bimport\s*\(?\s*|\brequire\(|\bdeclare module\s*)(['"])([^'"\n]+)\2/g;
const STYLE_IMPORT = /^import ['"][^'"]+\.(css|less|s[ac]ss)['"];\n/gm;
const SCRIPT = /(?:\.d)?\.([cm]?)[jt]sx?$/;
const ENDINGS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.vue'];

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The source file that an import of this path means to the compiler. */
function sourceAt(target: string): string | undefined {
  const typed = ['.$1ts', '.$1tsx', '.d.$1ts'].map((end) => target.replace(/\.([cm]?)jsx?$/, end));
  const completed = [target, path.join(target, 'index')].flatMap((stem) =>
    ENDINGS.map((end) => stem + end),
  );
  return [...typed, target.replace(/(?<=\.vue)\.[jt]sx?$/, ''), ...completed]
    .filter((file) => SCRIPT.test(file) || /\.(vue|json)$/.test(file))
    .find(isFile);
}

function declarationOf(source: string): string {
  if (source.endsWith('.json')) return source;
  return SCRIPT.test(source) ? source.replace(SCRIPT, '.d.$1ts') : `${source}.d.ts`;
}

function specifierBetween(from: string, to: string): string {
  const relative = path.relative(path.dirname(from), to).replaceAll(path.sep, '/');
  return (relative.startsWith('../') ? relative : `./${relative}`).replace(
    /\.d\.([cm]?)ts$/,
    '.$1js',
  );
}

/**
 * Gathers what the compiler wrote, from the exports on. It leaves out what no export's
 * type reaches, brings in hand-written declarations, and turns aliases, which mean nothing to a
 * consumer, into relative paths.
 */
export function gatherDeclarations(
  exports: Record<string, string>,
  writtenFor: (declaration: string, source: string) => string,
  unalias: (specifier: string) => string[],
): Declarations {
  const found: Declarations = {
    texts: new Map(),
    entries: {},
    imports: new Set(),
    missing: new Set(),
  };
  const visit = (source: string): string | undefined => {
    const file = declarationOf(source);
    if (found.texts.has(file)) return file;
    const written = file === source ? file : writtenFor(file, source);
    if (!isFile(written)) {
      found.missing.add(source);
      return undefined;
    }
    const text = decodeText(readFileSync(written));
    found.texts.set(file, text);
    if (file.endsWith('.json')) return file;

    const relink = (whole: string, before: string, quote: string, specifier: string): string => {
      const isRelative = specifier.startsWith('.');
      const targets = isRelative
        ? [path.resolve(path.dirname(file), specifier)]
        : unalias(specifier);
      const next = targets.map(sourceAt).find(Boolean);
      const isInstalled =
        next && path.relative(file, next).split(path.sep).includes('node_modules');
      if (!next || isInstalled) {
        if (!isRelative) found.imports.add(packageNameOf(specifier));
        return whole;
      }
      return before + quote + specifierBetween(file, visit(next) ?? declarationOf(next)) + quote;
    };
    found.texts.set(file, text.replace(STYLE_IMPORT, '').replace(SPECIFIER, relink));
    return file;
  };
  for (const [name, target] of Object.entries(exports)) {
    const source = sourceAt(target);
    const file = source && visit(source);
    if (file) found.entries[name] = file;
  }
  return found;
}
