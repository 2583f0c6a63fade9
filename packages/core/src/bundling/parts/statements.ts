import type { AnyNode, Node, Pattern, Program } from 'acorn';
import { full, recursive } from 'acorn-walk';

/**
 * A top-level statement. Scopes are not looked at, so a name that is shadowed counts as well. That
 * only keeps more together.
 */
export interface Statement {
  /** With the comments before it, and without `export`. */
  code: string;
  node: AnyNode;
  declares: string[];
  mentions: Set<string>;
  /** The variables that it assigns to, now or later. */
  assigns: Set<string>;
}

/** Built-in constructors and functions that only make a value. */
const MAKERS = /^(Symbol|Map|Set|WeakMap|WeakSet|RegExp)$/;

const PURE_MARK = /[@#]__PURE__\s*\*\/[\s(]*$/;

export function namesIn(pattern: Pattern | AnyNode | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) => namesIn('value' in each ? each.value : each));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

/** A `var` belongs to the module from within any block. */
function declaredBy(node: AnyNode): string[] {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
    return namesIn(node.id);
  const names: string[] = [];
  recursive(node, undefined, {
    Function() {},
    Class() {},
    VariableDeclaration(each) {
      if (each === node || each.kind === 'var')
        names.push(...each.declarations.flatMap(({ id }) => namesIn(id)));
    },
  });
  return names;
}

function statementOf(node: AnyNode, code: string): Statement {
  const [mentions, assigns] = [new Set<string>(), new Set<string>()];
  full(node, (each) => {
    if (each.type === 'Identifier') mentions.add(each.name);
    const isWrite = /^(AssignmentExpression|For(In|Of)Statement)$/.test(each.type);
    const target = isWrite ? (each as { left: AnyNode }).left : undefined;
    for (const name of namesIn(each.type === 'UpdateExpression' ? each.argument : target))
      assigns.add(name);
  });
  return { code, node, declares: declaredBy(node), mentions, assigns };
}

/** All but the imports, and the exports that declare nothing. */
export function statementsOf({ body }: Program, source: string): Statement[] {
  return body.flatMap((item, at) => {
    const node = item.type === 'ExportNamedDeclaration' ? item.declaration : item;
    if (!node || /^(Import|Export|Empty)/.test(node.type) || 'directive' in node) return [];
    const comments = source.slice(body[at - 1]?.end ?? item.start, item.start);
    return statementOf(node, comments + source.slice(node.start, node.end));
  });
}

type Operand = AnyNode | null | undefined;

/** What is worked out when a node is. Nothing for the kinds that are not known to be harmless. */
function operandsOf(node: AnyNode): Operand[] | undefined {
  switch (node.type) {
    case 'Literal':
    case 'Identifier':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return [];
    case 'VariableDeclaration':
      return node.declarations.map(({ id, init }) => (id.type === 'Identifier' ? init : id));
    case 'ClassDeclaration':
    case 'ClassExpression':
      return [node.superClass, ...node.body.body];
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return [node.computed ? node.key : null, node.value];
    case 'ObjectExpression':
      return node.properties;
    case 'ArrayExpression':
      return node.elements;
    case 'TemplateLiteral':
      return node.expressions;
    case 'UnaryExpression':
      return [node.argument];
    case 'BinaryExpression':
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'ConditionalExpression':
      return [node.test, node.consequent, node.alternate];
    case 'MemberExpression':
      return [node.object, node.computed ? node.property : null];
    case 'CallExpression':
    case 'NewExpression':
      return node.arguments;
    default:
      return undefined;
  }
}

/** Tells whether a statement does nothing but declare, with the same result whenever it runs. */
export function inertness(all: Statement[], source: string): (statement: Statement) => boolean {
  const own = new Set(all.flatMap(({ declares }) => declares));
  const changing = new Set(
    all.flatMap(({ assigns }) => [...assigns]).filter((name) => own.has(name)),
  );
  const isMarked = ({ start }: Node): boolean =>
    PURE_MARK.test(source.slice(Math.max(0, start - 40), start));

  /** Whether the node itself, apart from its operands, may have or see an effect. */
  const isActive = (node: AnyNode): boolean => {
    if (node.type === 'Identifier') return changing.has(node.name);
    if (node.type === 'UnaryExpression') return node.operator === 'delete';
    // One of the module's own objects may have been changed by then.
    if (node.type === 'MemberExpression') return namesIn(node.object).some((name) => own.has(name));
    return 'callee' in node && !isMarked(node) && !MAKERS.test(namesIn(node.callee).join());
  };
  const isInert = (node: Operand): boolean =>
    !node || (!isActive(node) && (operandsOf(node)?.every(isInert) ?? false));
  return ({ node }) => isInert(node);
}
