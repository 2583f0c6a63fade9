import { type ParserPlugin, parse } from '@babel/parser';
import * as t from '@babel/types';
import { refuse } from '../diagnostics.ts';

/** Puts `text` in the place of a part of a script. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** What a name stands for. `name` is `default` or `*` for those kinds of import. */
export interface Imported {
  from: string;
  name: string;
}

export const replace = (node: t.Node, text: string): Edit => ({
  start: node.start as number,
  end: node.end as number,
  text,
});

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  (outer.start as number) <= (inner.start as number) &&
  (inner.end as number) <= (outer.end as number);

/** The nodes that pass a test, outermost first. */
export function findAll<Found extends t.Node>(
  root: t.Node,
  test: (node: t.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  t.traverseFast(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** The variables that code reads. Scopes are not told apart, so there may be too many. */
export function namesUsed(root: t.Node): Set<string> {
  const names = new Set<string>(t.isIdentifier(root) ? [root.name] : []);
  t.traverse(root, (node, ancestors) => {
    if (!t.isIdentifier(node) && !t.isJSXIdentifier(node)) return;
    const [parent, above] = [ancestors.at(-1), ancestors.at(-2)];
    if (parent && t.isReferenced(node, parent.node, above?.node)) names.add(node.name);
  });
  return names;
}

export function namesDeclared(node: t.Node): string[] {
  return t.isDeclaration(node) ? Object.keys(t.getOuterBindingIdentifiers(node)) : [];
}

/** An expression less its `!`, `as` and `satisfies`. */
export function bare(node: t.Node): t.Node {
  const isTyped =
    t.isTSNonNullExpression(node) || t.isTSAsExpression(node) || t.isTSSatisfiesExpression(node);
  return isTyped ? bare(node.expression) : node;
}

export function keyOf(node: t.Node): string | undefined {
  if (!t.isObjectMember(node) || node.computed) return undefined;
  return t.isIdentifier(node.key) ? node.key.name : (node.key as t.StringLiteral).value;
}

export function propertyOf(object: t.Node | undefined, key: string): t.ObjectProperty | undefined {
  const found =
    t.isObjectExpression(object) && object.properties.find((each) => keyOf(each) === key);
  return found && t.isObjectProperty(found) ? found : undefined;
}

/** A call of a method, as `object.name(…)`. */
export interface MethodCall {
  node: t.CallExpression | t.OptionalCallExpression;
  object: t.Node;
}

export function callsOf(root: t.Node, ...names: string[]): MethodCall[] {
  const calls = findAll(
    root,
    (each) => t.isCallExpression(each) || t.isOptionalCallExpression(each),
  );
  return calls.flatMap((node) => {
    const { callee } = node;
    const isMember = t.isMemberExpression(callee) || t.isOptionalMemberExpression(callee);
    return isMember && t.isIdentifier(callee.property) && names.includes(callee.property.name)
      ? [{ node, object: bare(callee.object) }]
      : [];
  });
}

function pluginsFor(file: string): ParserPlugin[] {
  if (/\.[cm]?ts$/.test(file)) return ['typescript', 'decorators-legacy'];
  return [file.endsWith('.tsx') ? 'typescript' : 'flow', 'jsx', 'decorators-legacy'];
}

function importedName(specifier: t.ImportDeclaration['specifiers'][number]): string {
  if (t.isImportDefaultSpecifier(specifier)) return 'default';
  if (t.isImportNamespaceSpecifier(specifier)) return '*';
  return t.isIdentifier(specifier.imported) ? specifier.imported.name : specifier.imported.value;
}

/** One of the project's JavaScript or TypeScript files. */
export class Script {
  /** From the project's root, with forward slashes. */
  readonly file: string;
  readonly source: string;
  readonly program: t.Program;
  /** By local name. */
  readonly imports = new Map<string, Imported>();

  /** `language` is a file name that has the right ending, for a script inside another file. */
  constructor(file: string, source: string, language: string = file) {
    this.file = file;
    this.source = source;
    try {
      const plugins = pluginsFor(language);
      this.program = parse(source, { sourceType: 'module', plugins }).program;
    } catch (error) {
      throw refuse.unreadable(
        file,
        (error as Error).message,
        'Mend it, and run the command again.',
      );
    }
    for (const { source: from, specifiers } of this.importDeclarations) {
      for (const each of specifiers)
        this.imports.set(each.local.name, { from: from.value, name: importedName(each) });
    }
  }

  get importDeclarations(): t.ImportDeclaration[] {
    return this.program.body.filter((node) => t.isImportDeclaration(node));
  }

  /** All that it imports, with `import()` too. */
  get requests(): t.StringLiteral[] {
    const late = findAll(this.program, t.isCallExpression)
      .filter(({ callee }) => t.isImport(callee))
      .map((call) => call.arguments[0]);
    return [...this.importDeclarations.map(({ source }) => source), ...late].filter((node) =>
      t.isStringLiteral(node),
    );
  }

  /** What `createRoot` or `ReactDOM.createRoot` stands for. */
  importOf(node: t.Node): Imported | undefined {
    if (t.isIdentifier(node)) return this.imports.get(node.name);
    if (!t.isMemberExpression(node) || !t.isIdentifier(node.property)) return undefined;
    const whole = this.importOf(node.object);
    const isWhole = whole?.name === '*' || whole?.name === 'default';
    return isWhole ? { from: whole.from, name: node.property.name } : undefined;
  }

  /** The calls of these exports of a package, or of a subpath of it. */
  callsInto(pkg: string, ...names: string[]): t.CallExpression[] {
    return findAll(this.program, t.isCallExpression).filter(({ callee }) => {
      const { from = '', name = '' } = this.importOf(callee) ?? {};
      return `${from}/`.startsWith(`${pkg}/`) && names.includes(name);
    });
  }

  /** The variable whose first value is this node, or a chain of calls on it. */
  variableOf(node: t.Node): string | undefined {
    const holder = findAll(this.program, t.isVariableDeclarator).find(
      ({ init }) => init && init.start === node.start && contains(init, node),
    );
    return t.isIdentifier(holder?.id) ? holder.id.name : undefined;
  }

  /** As `src/main.tsx:12`. */
  placeOf(node: t.Node): string {
    return `${this.file}:${node.loc?.start.line}`;
  }

  /** A node's code, with the edits that lie inside it, as it would stand at the start of a line. */
  textOf(node: t.Node, edits: Edit[] = []): string {
    const [from, to] = [node.start as number, node.end as number];
    let text = this.source.slice(from, to);
    const inside = edits.filter(({ start, end }) => from <= start && end <= to);
    for (const { start, end, text: other } of inside.sort((a, b) => b.start - a.start))
      text = text.slice(0, start - from) + other + text.slice(end - from);
    const line = this.source.slice(this.source.lastIndexOf('\n', from) + 1);
    const margin = line.slice(0, line.length - line.trimStart().length);
    return hasLongText(text) ? text : text.replaceAll(`\n${margin}`, '\n');
  }
}

/** Whether code may hold a template with a line break, in which a margin would be part of the text. */
function hasLongText(code: string): boolean {
  return code.slice(code.indexOf('`') + 1, Math.max(code.lastIndexOf('`'), 0)).includes('\n');
}

export function indent(code: string): string {
  return hasLongText(code) ? `  ${code}` : code.replace(/^(?=.)/gm, '  ');
}

/** A block or an object, with these on lines of their own. */
export const braces = (lines: string[]): string =>
  `{\n${lines.map((line) => `${indent(line)}\n`).join('')}}`;
