import { readFileSync } from 'node:fs';
import type { Diagnostic } from '@esmx/import';
import type { AnyNode, MemberExpression, Node } from 'acorn';
import { ancestor } from 'acorn-walk';
import { codeFrame } from '../../report/code-frame.ts';
import { positionOfText } from '../position.ts';
import { applyEdits, type Edit, parseScript } from './edits.ts';

type Holder = 'import.meta.env' | 'process.env';

export interface VariablesOptions {
  /** The names that have a value, for each object that the build supplies. */
  known: Partial<Record<Holder, string[]>>;
  /** The fields that the build adds to a server's own `process.env`, as code. */
  filled: string;
  report?(problem: Diagnostic): void;
}

/** One place where code reads an object of variables. */
interface Use {
  holder: Holder;
  node: Node;
  parent: AnyNode;
  above: AnyNode[];
}

const MENTION = /(import\.meta|process)\s*\??\.\s*env\b/;

/** A test for the side. What depends on one may never run in a browser. */
const SIDE_TEST = /\.SSR\b|\btypeof (window|document|process)\b|\bis(Server|Browser|Client)\b/;

function holderOf({ object, property, computed }: MemberExpression): Holder | undefined {
  if (computed || property.type !== 'Identifier' || property.name !== 'env') return undefined;
  if (object.type === 'MetaProperty') return 'import.meta.env';
  return object.type === 'Identifier' && object.name === 'process' ? 'process.env' : undefined;
}

function usesIn(source: string): Use[] {
  const program = MENTION.test(source) && parseScript(source);
  const uses: Use[] = [];
  if (!program) return uses;
  ancestor(program, {
    MemberExpression(node, _, nodes) {
      const holder = holderOf(node);
      const above = nodes.slice(0, -1).filter(({ type }) => type !== 'ChainExpression');
      const parent = above.at(-1);
      if (holder && parent) uses.push({ holder, node, parent, above });
    },
  });
  return uses;
}

function nameOf(key: AnyNode, computed: boolean): string[] {
  if (key.type === 'Literal') return [String(key.value)];
  return key.type === 'Identifier' && !computed ? [key.name] : [];
}

function namesRead({ node, parent }: Use): string[] {
  if (parent.type === 'MemberExpression' && parent.object === node) {
    return nameOf(parent.property, parent.computed);
  }
  if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern') return [];
  return parent.id.properties.flatMap((each) =>
    each.type === 'Property' ? nameOf(each.key, each.computed) : [],
  );
}

function isChanged({ parent, above }: Use): boolean {
  const around = above.at(-2);
  if (around?.type === 'AssignmentExpression') return around.left === parent;
  return around?.type === 'UnaryExpression'
    ? around.operator === 'delete'
    : around?.type === 'UpdateExpression';
}

/** The conditions under which `node` runs `place`, early returns included. */
function testsIn(node: AnyNode, place: Node): Node[] {
  if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') return [node.test];
  if (node.type === 'LogicalExpression') return [node.left];
  if (node.type !== 'BlockStatement') return [];
  return node.body.flatMap((each) => {
    if (each.type !== 'IfStatement' || each.end > place.start) return [];
    const last =
      each.consequent.type === 'BlockStatement' ? each.consequent.body.at(-1) : each.consequent;
    return /^(Return|Throw)/.test(last?.type ?? '') ? [each.test] : [];
  });
}

function dependsOnSide({ node, above }: Use, source: string): boolean {
  return above
    .flatMap((each) => testsIn(each, node))
    .some(({ start, end }) => SIDE_TEST.test(source.slice(start, end)));
}

function remedyFor(holder: Holder, name: string): string {
  if (name === 'PUBLIC_URL') return 'Use import.meta.env.BASE_URL, which ends in a slash.';
  const home = /^(VITE|PUBLIC)_/.test(name)
    ? 'import.meta.env'
    : /^REACT_APP_/.test(name) && 'process.env';
  if (home === holder)
    return `Set ${name} in the module's .env file or in the environment. It may be empty.`;
  if (home) return `Read it as ${home}.${name}.`;
  return `If browsers may see it, set PUBLIC_${name} in the module's .env file and read import.meta.env.PUBLIC_${name}. If not, read it under "if (import.meta.env.SSR)".`;
}

function problemOf(file: string, holder: Holder, name: string): Diagnostic {
  // Lines have moved in the compiled code, so the place is looked up in the source.
  const source = readFileSync(file, 'utf8');
  const position = positionOfText(source, `${holder}.${name}`) ?? positionOfText(source, name);
  return {
    code: 'UNDEFINED_VARIABLE',
    file: [file, ...(position ?? [])].join(':'),
    frame: position && codeFrame(source, ...position),
    cause: `${holder}.${name} will be undefined in the browser.`,
    remedy: remedyFor(holder, name),
  };
}

function editOf(use: Use, unknown: string[], filled: string): Edit | undefined {
  const { holder, node, parent } = use;
  const isMember = parent.type === 'MemberExpression';
  if (isMember && isChanged(use)) return undefined;
  // As a constant, it lets the bundler drop a branch together with its imports.
  const isConstant = holder === 'import.meta.env' || unknown[0]?.startsWith('REACT_APP_');
  if (isMember && unknown.length > 0 && isConstant) return { ...parent, text: 'undefined' };
  const isPicked = isMember
    ? namesRead(use).length === 0
    : parent.type === 'SpreadElement' || namesRead(use).length > 0;
  if (!filled || holder !== 'process.env' || !isPicked) return undefined;
  return { ...node, text: `Object.assign({}, process.env, { ${filled} })` };
}

/** Does for variables what replacing known names cannot: it deals with all the other names. */
export function withVariables(source: string, file: string, options: VariablesOptions): string {
  const { known, filled, report } = options;
  const edits = usesIn(source).flatMap((use) => {
    const unknown = namesRead(use).filter((name) => known[use.holder]?.includes(name) === false);
    if (report && !dependsOnSide(use, source) && !isChanged(use)) {
      for (const name of unknown) report(problemOf(file, use.holder, name));
    }
    return editOf(use, unknown, filled) ?? [];
  });
  return applyEdits(source, edits);
}
