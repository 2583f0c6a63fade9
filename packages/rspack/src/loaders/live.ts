import type { LoaderContext } from '@rspack/core';
import { type AnyNode, type Node, parse } from 'acorn';
import { simple } from 'acorn-walk';
import { init, parse as lex } from 'es-module-lexer';
import { REPORTER, reportStart } from '../bindings/live.ts';
import { Insertions } from './insertions.ts';

const FIXED = /^(?:export (?:default )?)?(?:const|class|(?:async )?function\*?) ([\w$]+)/gm;
const ASSIGNED = /\s*(?:(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])|\+\+|--)|\s+(?:of|in)\b/;
const DESTRUCTURED = /(?=\s*[,\]}])[^;]{0,300}?[\]}]\s*(?:=(?![=>])|of\b)/;

/** The exported variables, if one seems to be assigned to. Most files are spared a parse so. */
function suspectsIn(source: string): string[] {
  const exported = lex(source)[1].flatMap((item) => ('localName' in item && item.localName) || []);
  const fixed = new Set([...source.matchAll(FIXED)].map(([, name]) => name));
  const locals = exported.filter((name) => !fixed.has(name));
  if (locals.length === 0) return [];
  const names = locals.join('|').replaceAll('$', '\\$');
  const name = String.raw`(?<![\w$]|[^.]\.)(?:${names})(?![\w$])`;
  const undeclared = String.raw`${name}(?<!\b(?:const|let|var)\s+[\w$]+)`;
  const forms = [
    `${undeclared}(?:${ASSIGNED.source}|${DESTRUCTURED.source})`,
    String.raw`(?:\+\+|--)\s*${name}`,
  ];
  return new RegExp(forms.join('|')).test(source) ? locals : [];
}

/** Where each variable is assigned to in a function. At the top level, no copy exists yet. */
async function writesTo(variables: string[], program: Node): Promise<Map<Node, string>> {
  const { analyze } = await import('eslint-scope');
  const tree = program as unknown as Parameters<typeof analyze>[0];
  const scopes = analyze(tree, { ecmaVersion: 2026, sourceType: 'module' });
  const top = scopes.acquire(tree, true);
  const writes = new Map<Node, string>();
  for (const variable of variables) {
    for (const reference of top?.set.get(variable)?.references ?? []) {
      const isLater = reference.isWrite() && reference.from.variableScope !== top;
      if (isLater) writes.set(reference.identifier as unknown as Node, variable);
    }
  }
  return writes;
}

function report(source: string, program: Node, writes: Map<Node, string>): string {
  const insertions = new Insertions();
  const written = ({ start, end }: Node): Set<string> =>
    new Set([...writes].flatMap(([at, name]) => (at.start >= start && at.end <= end ? name : [])));
  const around = (node: Node, target: Node): void => {
    for (const variable of written(target)) insertions.wrap(node, reportStart(variable), ')');
  };
  const inLoop = ({ left, body }: { left: AnyNode; body: Node }): void => {
    for (const variable of written(left))
      insertions.wrap(body, `{${reportStart(variable)}0);`, '}');
  };
  simple(program, {
    AssignmentExpression: (node) => around(node, node.left),
    UpdateExpression: (node) => around(node, node.argument),
    ForInStatement: inLoop,
    ForOfStatement: inLoop,
  });
  return insertions.applyTo(source) + REPORTER;
}

async function withReports(source: string): Promise<string> {
  if (!/\bexport\b/.test(source) || !/\b(let|var)\b/.test(source)) return source;
  await init();
  const suspects = suspectsIn(source);
  if (suspects.length === 0) return source;
  const program = parse(source, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
  const writes = await writesTo(suspects, program);
  return writes.size > 0 ? report(source, program, writes) : source;
}

/** Makes a module report each assignment to a variable that it exports. No line moves. */
export default function live(this: LoaderContext, source: string, map?: string): void {
  const done = this.async();
  withReports(source).then(
    (code) => done(null, code, map),
    // Rspack reports a syntax error better.
    (error) =>
      error instanceof SyntaxError || 'idx' in error ? done(null, source, map) : done(error),
  );
}
