import type { AnyNode, ImportExpression, Node, ObjectExpression, Property } from 'acorn';
import { ancestor } from 'acorn-walk';

/** A function whose `import()`s are its own, as those given to `lazy` and `asyncComponent` are. */
export interface Importer {
  readonly node: Node;
  readonly imports: ImportExpression[];
  /** Whether it stands only where `ssr: false` keeps the server from ever calling it. */
  readonly isClientOnly: boolean;
}

const IMPORTING_KEYS = ['lazy', 'asyncComponent', 'component'];

function keyOf(property: AnyNode | undefined): string | undefined {
  if (property?.type !== 'Property') return undefined;
  const { key } = property;
  return key.type === 'Identifier' ? key.name : String((key as { value?: unknown }).value);
}

function hasSsrOff({ properties }: ObjectExpression): boolean {
  return properties.some(
    (each) =>
      keyOf(each) === 'ssr' && ((each as Property).value as { value?: unknown }).value === false,
  );
}

/** `path` ends at a value. It must be what a route, or a `MicroApp`, at or below `ssr: false` imports by. */
function isUnderSsrOff(path: AnyNode[]): boolean {
  return (
    IMPORTING_KEYS.includes(keyOf(path.at(-2)) ?? '') &&
    path.some((node) => node.type === 'ObjectExpression' && hasSsrOff(node))
  );
}

/** For a function in a variable: whether each use of that name is such a value. */
function isOnlyUsedSo(program: Node, path: AnyNode[]): boolean {
  const holder = path.at(-2);
  if (holder?.type !== 'VariableDeclarator' || holder.id.type !== 'Identifier') return false;
  if (path.at(-4)?.type === 'ExportNamedDeclaration') return false;
  const { name } = holder.id;
  const uses: boolean[] = [];
  ancestor(program, {
    Identifier(node, _state, above) {
      if (node.name === name) uses.push(isUnderSsrOff(above));
    },
    ExportNamedDeclaration({ specifiers }) {
      if (specifiers.some(({ local }) => 'name' in local && local.name === name)) uses.push(false);
    },
  });
  return uses.length > 0 && uses.every(Boolean);
}

/** The function expressions of a file that import something by a literal name. */
export function importersIn(program: Node): Importer[] {
  const found = new Map<Node, { path: AnyNode[]; imports: ImportExpression[] }>();
  ancestor(program, {
    ImportExpression(node, _state, above) {
      const depth = above.findLastIndex(({ type }) => type.includes('Function'));
      const [holder, importer] = [above[depth - 1], above[depth]];
      const isMethod = holder && ('kind' in holder ? holder.kind !== 'init' : false);
      const isPlain =
        importer?.type.endsWith('Expression') && !isMethod && !(holder as Property).method;
      if (node.source.type !== 'Literal' || !importer || !isPlain) return;
      const entry = found.get(importer) ?? { path: above.slice(0, depth + 1), imports: [] };
      found.set(importer, entry).get(importer)?.imports.push(node);
    },
  });
  return [...found].map(([node, { path, imports }]) => ({
    node,
    imports,
    isClientOnly: isUnderSsrOff(path) || isOnlyUsedSo(program, path),
  }));
}
