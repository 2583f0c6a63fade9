import { exportName, type Subpath } from '@esmx/core/builder';
import { onWrite } from '../bindings/live.ts';
import type { Bindings } from '../bindings/reader.ts';

export interface Facade {
  /** The runtime's file, then those of the packs. */
  scripts: string[];
  /** Those of the packs that export only their modules. */
  bare: string[];
  /** The ids of the modules to run. The last is the subpath's. */
  ids: (string | number)[];
  bindings: Bindings;
  /** The names of its CommonJS files. */
  commonJsNames: string[];
  isAsync: boolean;
  /** Set for a part, which has only these names. */
  picks: Subpath['picks'];
}

/** The names that a facade exports, each with the expression for its value. */
function valuesOf({ bindings, commonJsNames, picks }: Facade): Map<string, string> {
  const member = (name: string | null): string => {
    if (name === null) return 'all';
    return exportName(name) === name ? `all?.${name}` : `all?.[${JSON.stringify(name)}]`;
  };
  if (picks) return new Map([...picks].map(([name, there]) => [name, member(there)]));
  const names = [...commonJsNames, ...bindings.names.keys()];
  const named = new Map(names.map((name) => [name, member(name)]));
  if (!bindings.isCommonJs) return named;
  // As in Node, the name "module.exports" is what `require` gives.
  const fallback = 'all?.__esModule&&"default"in all?all.default:all';
  return named.set('default', fallback).set('module.exports', 'all');
}

export function namesOf(facade: Facade): string[] {
  return [...valuesOf(facade).keys()];
}

export function starsOf({ bindings, picks }: Facade): string[] {
  return picks ? [] : [...bindings.stars];
}

function loadPacks({ scripts: [runtime = '', ...packs], bare }: Facade): string[] {
  const from = (file: string): string => `from${JSON.stringify(`./${file}`)};`;
  const locals = (files: string[], letter: string): string =>
    files.map((_, at) => letter + at).join();
  return [
    `import{__webpack_require__ as r}${from(runtime)}`,
    ...packs.map((file, at) => `import*as p${at} ${from(file)}`),
    ...bare.map((file, at) => `import m${at} ${from(file)}`),
    packs.length > 0 ? `[${locals(packs, 'p')}].forEach(r.C);` : '',
    bare.length > 0 ? `Object.assign(r.m,${locals(bare, 'm')});` : '',
  ];
}

/**
 * The ES module of one subpath: it hands its packs to the runtime as an entry would, runs its
 * module and exports the names. There may be thousands, which Rspack is slow to make as entries.
 */
export function facadeCode(facade: Facade): string {
  const { ids, bindings, isAsync, picks } = facade;
  const runs = ids.map((id) => `r(${JSON.stringify(id)})`);
  const exports = [...valuesOf(facade)].map(([name, value], at) => {
    const origin = bindings.names.get(picks ? (picks.get(name) ?? '') : name);
    if (origin && 'from' in origin) {
      return `export{${exportName(origin.name)} as ${exportName(name)}}from${JSON.stringify(origin.from)};`;
    }
    const live = origin ? onWrite(origin.variable, `$${at}=${value}`, 'r') : '';
    return `let $${at}=${value};export{$${at} as ${exportName(name)}};${live}`;
  });
  return [
    ...loadPacks(facade),
    `const all=${isAsync ? 'await' : ''}(${runs.join()});`,
    ...exports,
    ...starsOf(facade).map((from) => `export*from${JSON.stringify(from)};`),
  ].join('');
}
