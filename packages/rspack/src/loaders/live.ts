import { createRequire } from 'node:module';
import { Insertions } from '@esmx/core/builder';
import type { LoaderContext } from '@rspack/core';
import { type AnyNode, type Node, parse } from 'acorn';
import { simple } from 'acorn-walk';
import { REPORTER, reportStart } from '../bindings/live.ts';
import { suspectsIn } from '../bindings/suspects.ts';
import { willRepeat } from '../repeated-loader.ts';

/** Where each variable is assigned to in a function. At the top level, no copy exists yet. */
function writesTo(variables: string[], program: Node): Map<Node, string> {
  // Its CommonJS build is one file, and loads in a third of the time.
  const { analyze } = createRequire(import.meta.url)(
    'eslint-scope',
  ) as typeof import('eslint-scope');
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

function withReports(source: string): string {
  const suspects = suspectsIn(source);
  if (suspects.length === 0) return source;
  const program = parse(source, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
  const writes = writesTo(suspects, program);
  return writes.size > 0 ? report(source, program, writes) : source;
}

/** Makes a module report each assignment to a variable that it exports. No line moves. */
export default function live(this: LoaderContext, source: string, map?: string): void {
  let code = source;
  try {
    if (!willRepeat(this)) code = withReports(source);
  } catch (error) {
    // Rspack reports a syntax error better.
    if (!(error instanceof SyntaxError || 'idx' in (error as object))) throw error;
  }
  this.callback(null, code, map);
}
