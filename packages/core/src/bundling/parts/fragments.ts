// Bundlers give each module to one file. So a large module of many unrelated exports, such as a set of
// icons, would come whole with any part that uses one. It is compiled as an index of fragments instead.

import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { ImportDeclaration, Program } from 'acorn';
import { parse } from 'es-module-lexer';
import { perFile } from '../../disk/per-file.ts';
import { exportName } from '../names.ts';
import { parseScript } from '../scripts/edits.ts';
import { codeSize } from './gather.ts';
import { isPure } from './purity.ts';
import { inertness, type Statement, statementsOf } from './statements.ts';

/** The query of a fragment's id, before its number. */
export const FRAGMENT = '?esmx-fragment=';

/** The fragment of the statements that do something. All others import it, so bundlers must keep it. */
export const EFFECTS = `${FRAGMENT}effects`;

/** Smaller files, and those with fewer exports, are not worth a parse. */
const LEAST = { bytes: 16_000, exports: 12, spareBytes: 8000 };

export interface Fragments {
  /** By query. That of the index is empty. */
  codes: Map<string, string>;
  /** By exported name, the query of its fragment and the name there. */
  homes: Map<string, { query: string; name: string }>;
  /** The bytes of code that even the largest export does without. */
  spareBytes: number;
}

/** By statement, those that must be there with it. */
function linksOf(all: Statement[]): Map<Statement, Statement[]> {
  const holders = new Map<string, Statement[]>();
  for (const name of all.flatMap(({ declares }) => declares)) holders.set(name, []);
  // An import cannot be assigned to, so a variable stays with all that do so.
  for (const each of all) {
    for (const name of [...each.declares, ...each.assigns]) holders.get(name)?.push(each);
  }
  const linked = ({ declares, mentions }: Statement): Statement[] =>
    [...declares, ...mentions].flatMap((name) => holders.get(name) ?? []);
  return new Map(all.map((each) => [each, linked(each)]));
}

/** Gives each statement that is needed a query: the same for those that the same exports need. */
function cut(
  all: Statement[],
  exported: string[],
  isInert: (statement: Statement) => boolean,
): { queries: Map<Statement, string>; spareBytes: number } {
  const links = linksOf(all);
  const reach = (roots: Statement[]): Set<Statement> => {
    const reached = new Set(roots);
    for (const each of reached) for (const next of links.get(each) ?? []) reached.add(next);
    return reached;
  };
  const effects = reach(all.filter((each) => !isInert(each)));
  const sizes = new Map(all.map((each) => [each, effects.has(each) ? 0 : codeSize(each.code)]));
  const sizeOf = (some: Iterable<Statement>): number =>
    [...some].reduce((sum, each) => sum + (sizes.get(each) ?? 0), 0);

  const users = new Map<Statement, string>();
  let most = 0;
  for (const name of exported) {
    const needed = reach(all.filter(({ declares }) => declares.includes(name)));
    for (const each of needed) users.set(each, `${users.get(each) ?? ''} ${name}`);
    most = Math.max(most, sizeOf(needed));
  }
  const numbers = new Map([...new Set(users.values())].map((key, at) => [key, FRAGMENT + at]));
  const queries = all.flatMap((each): [Statement, string][] => {
    const query = effects.has(each) ? EFFECTS : numbers.get(users.get(each) ?? '');
    return query ? [[each, query]] : [];
  });
  return { queries: new Map(queries), spareBytes: sizeOf(users.keys()) - most };
}

/** By local name, a statement that imports it alone. */
function importsOf(statements: ImportDeclaration[], source: string): Map<string, string> {
  return new Map(
    statements.flatMap(({ specifiers, source: from, end }) =>
      specifiers.map((each): [string, string] => {
        const clause = source.slice(each.start, each.end);
        const braced = each.type === 'ImportSpecifier' ? `{ ${clause} }` : clause;
        return [each.local.name, `import ${braced} from ${source.slice(from.start, end)}`];
      }),
    ),
  );
}

function fragmentsIn(file: string, source: string, program: Program): Fragments {
  const all = statementsOf(program, source);
  const own = parse(source)[1].flatMap((item) => (item.type === 'direct' ? item : []));
  const locals = own.map(({ localName = '' }) => localName);
  const { queries, spareBytes } = cut(all, locals, inertness(all, source));

  const from = (query: string): string => JSON.stringify(`./${path.basename(file)}${query}`);
  const text = ({ start, end }: Program['body'][number]): string => source.slice(start, end);
  const statements = program.body.filter((node) => node.type === 'ImportDeclaration');
  const imports = importsOf(statements, source);
  const places = new Map<string, string>();
  const members = new Map<string, Statement[]>([[EFFECTS, []]]);
  for (const [statement, query] of queries) {
    members.set(query, [...(members.get(query) ?? []), statement]);
    for (const name of statement.declares) {
      places.set(name, query);
      imports.set(name, `import { ${name} } from ${from(query)};`);
    }
  }

  const effects = statements.filter(({ specifiers }) => specifiers.length === 0).map(text);
  const hasEffects = effects.length > 0 || members.get(EFFECTS)?.length !== 0;
  const first = hasEffects ? [`import ${from(EFFECTS)};`] : [];
  const codes = new Map<string, string>();
  for (const [query, some] of members) {
    const declared = new Set(some.flatMap(({ declares }) => declares));
    const mentioned = new Set(some.flatMap(({ mentions }) => [...mentions]));
    const lines = [
      ...(query === EFFECTS ? effects : first),
      ...[...mentioned].flatMap((name) => (declared.has(name) ? [] : (imports.get(name) ?? []))),
      ...some.map(({ code }) => `${code};`),
      `export { ${[...declared].join(', ')} };`,
    ];
    codes.set(query, lines.join('\n'));
  }

  const homes: Fragments['homes'] = new Map(
    own.map(({ name, localName = '' }) => [
      name,
      { query: places.get(localName) ?? '', name: localName },
    ]),
  );
  const passedOn = parse(source)[1].flatMap((item) => {
    if (item.type === 'direct') return [];
    const clause = item.type === 'reexport-all' ? '*' : clauseOf(item.importName, item.name);
    return `export ${clause} from ${JSON.stringify(item.from)};`;
  });
  const index = [...homes].map(
    ([name, home]) => `export ${clauseOf(home.name, name)} from ${from(home.query)};`,
  );
  return { codes: codes.set('', [...passedOn, ...index].join('\n')), homes, spareBytes };
}

/** What stands between `export` and `from`. `null` is the namespace. */
export function clauseOf(there: string | null, name: string): string {
  return there === null
    ? `* as ${exportName(name)}`
    : `{ ${exportName(there)} as ${exportName(name)} }`;
}

/** The pieces of an installed module, if it is large and its package lets each run without the rest. */
export const fragmentsOf = perFile((file): Fragments | undefined => {
  const isInstalled = /[\\/]node_modules[\\/].*\.m?js$/.test(file);
  if (!isInstalled || statSync(file).size < LEAST.bytes || !isPure(file)) return undefined;
  const source = readFileSync(file, 'utf8');
  // `eval` sees names that no text mentions, and attributes of imports are not carried over.
  if (/\beval\(|["']\s*with\s*\{/.test(source) || ownExportsIn(source) < LEAST.exports)
    return undefined;
  const program = parseScript(source);
  if (!program || program.body.some(({ type }) => type === 'ExportDefaultDeclaration'))
    return undefined;
  const fragments = fragmentsIn(file, source, program);
  return fragments.spareBytes >= LEAST.spareBytes ? fragments : undefined;
});

function ownExportsIn(source: string): number {
  try {
    return parse(source)[1].filter(({ type }) => type === 'direct').length;
  } catch {
    return 0;
  }
}

/** The code to compile in place of a module's, by its id: a file with or without a fragment's query. */
export function fragmentAt(id: string): string | undefined {
  const [file = '', number] = id.split(FRAGMENT);
  if (!statSync(file, { throwIfNoEntry: false })) return undefined;
  return fragmentsOf(file)?.codes.get(number === undefined ? '' : FRAGMENT + number);
}
