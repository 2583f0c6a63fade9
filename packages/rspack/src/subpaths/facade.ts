import { exportName } from '@esmx/core/builder';
import { onWrite } from '../bindings/live.ts';
import type { Bindings } from '../bindings/reader.ts';

export interface Facade {
  /** The runtime's file, then those of the packs. */
  scripts: string[];
  /** The ids of the modules to run. The last is the subpath's. */
  ids: (string | number)[];
  bindings: Bindings;
  /** The names of its CommonJS files. */
  commonJsNames: string[];
  isAsync: boolean;
}

/** The names that a facade exports, each with the expression for its value. */
function valuesOf({ bindings, commonJsNames }: Facade): Map<string, string> {
  const member = (name: string): [string, string] => [name, `all?.[${JSON.stringify(name)}]`];
  const named = new Map([...commonJsNames, ...bindings.names.keys()].map(member));
  if (!bindings.isCommonJs) return named;
  // As in Node, the name "module.exports" is what `require` gives.
  const fallback = 'all?.__esModule&&"default"in all?all.default:all';
  return named.set('default', fallback).set('module.exports', 'all');
}

export function namesOf(facade: Facade): string[] {
  return [...valuesOf(facade).keys()];
}

/**
 * The ES module of one subpath: it hands its packs to the runtime as an entry would, runs its
 * module and exports the names. There may be thousands, which Rspack is slow to make as entries.
 */
export function facadeCode(facade: Facade): string {
  const { scripts, ids, bindings, isAsync } = facade;
  const [runtime, ...packs] = scripts.map((file) => JSON.stringify(`./${file}`));
  const runs = ids.map((id) => `r(${JSON.stringify(id)})`);
  const exports = [...valuesOf(facade)].map(([name, value], at) => {
    const origin = bindings.names.get(name);
    if (origin && 'from' in origin) {
      return `export{${exportName(origin.name)} as ${exportName(name)}}from${JSON.stringify(origin.from)};`;
    }
    const live = origin ? onWrite(origin.variable, `$${at}=${value}`, 'r') : '';
    return `let $${at}=${value};export{$${at} as ${exportName(name)}};${live}`;
  });
  return [
    `import{__webpack_require__ as r}from${runtime};`,
    ...packs.map((file, at) => `import*as p${at} from${file};`),
    `[${packs.map((_, at) => `p${at}`).join()}].forEach(r.C);`,
    `const all=${isAsync ? 'await' : ''}(${runs.join()});`,
    ...exports,
    ...[...bindings.stars].map((from) => `export*from${JSON.stringify(from)};`),
  ].join('');
}
