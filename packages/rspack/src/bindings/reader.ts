import { type Compilation, type Module, rspack } from '@rspack/core';
import { parse, type Reexport, type ReexportAll } from 'es-module-lexer';
import { fileOf, specifierOf } from '../manifest/modules.ts';
import { reportedIn } from './live.ts';

/** Where an exported name's value is kept, if it may change. */
export type Origin = { variable: string } | { from: string; name: string } | undefined;

export interface Bindings {
  names: Map<string, Origin>;
  /** The outside specifiers that it passes on with `export *`. */
  stars: Set<string>;
  /** The CommonJS files whose names it has: itself, or those that it passes on. */
  commonJs: Set<string>;
  isCommonJs: boolean;
}

/** Follows exports to where they are declared. Use it before modules are concatenated. */
class BindingReader {
  readonly #compilation: Compilation;
  readonly #known = new Map<string, Bindings>();

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  of(module: Module): Bindings {
    const id = module.identifier();
    let own = this.#known.get(id);
    if (!own) {
      own = { names: new Map(), stars: new Set(), commonJs: new Set(), isCommonJs: false };
      // Known before it is filled, which ends a ring of re-exports.
      this.#known.set(id, own);
      this.#read(module, own);
    }
    return own;
  }

  #read(module: Module, own: Bindings): void {
    const source = sourceOf(module);
    const [, exports, , isModule] = lex(source);
    const file = fileOf(module);
    own.isCommonJs = !isModule && module.type !== 'javascript/esm';
    if (own.isCommonJs && source && file) own.commonJs.add(file);

    const written = reportedIn(source);
    for (const item of exports) {
      if (item.type !== 'direct') continue;
      const variable = item.localName ?? '';
      own.names.set(item.name, written.has(variable) ? { variable } : undefined);
    }
    const passedOn = exports.filter((item) => item.type !== 'direct');
    if (passedOn.length > 0) this.#readReexports(module, passedOn, own);
  }

  #readReexports(module: Module, items: (Reexport | ReexportAll)[], own: Bindings): void {
    const imported = this.#importsOf(module);
    for (const item of items) {
      const next = imported.get(item.from);
      if (item.type === 'reexport') own.names.set(item.name, this.#originIn(next, item.importName));
      else if (next) this.#passOn(next, own);
    }
  }

  #importsOf(module: Module): Map<string | undefined, Module | null> {
    const connections = this.#compilation.moduleGraph.getOutgoingConnections(module);
    const imports = new Map<string | undefined, Module | null>();
    for (const connection of connections) {
      const { request, category } = connection.dependency;
      if (category === 'esm' && !imports.has(request)) imports.set(request, connection.module);
    }
    return imports;
  }

  #originIn(module: Module | null | undefined, name: string | null): Origin {
    if (!module || name === null) return undefined;
    if (module instanceof rspack.ExternalModule) {
      const from = /^external module/.test(module.identifier()) && specifierOf(module);
      return from ? { from, name } : undefined;
    }
    const { names, stars } = this.of(module);
    const [only, other] = stars;
    return names.has(name) || !only || other ? names.get(name) : { from: only, name };
  }

  #passOn(module: Module, own: Bindings): void {
    const specifier = specifierOf(module);
    if (specifier) return void own.stars.add(specifier);
    const { names, stars, commonJs } = this.of(module);
    for (const [name, origin] of names) {
      if (name !== 'default' && !own.names.has(name)) own.names.set(name, origin);
    }
    for (const star of stars) own.stars.add(star);
    for (const file of commonJs) own.commonJs.add(file);
  }
}

const readers = new WeakMap<Compilation, BindingReader>();

/** One reader for each compilation, since entries and subpaths lead to the same modules. */
export function readerOf(compilation: Compilation): BindingReader {
  const reader = readers.get(compilation) ?? new BindingReader(compilation);
  readers.set(compilation, reader);
  return reader;
}

function sourceOf(module: Module): string {
  if (!module.type.startsWith('javascript')) return '';
  return module.originalSource()?.source().toString() ?? '';
}

function lex(source: string): ReturnType<typeof parse> {
  try {
    return parse(source);
  } catch {
    // Rspack reports the syntax error.
    return [[], [], false, true];
  }
}
