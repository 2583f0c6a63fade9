import { packageNameOf } from '@esmx/import';
import type TS from '@typescript/typescript6';

/** "Cannot find name" and "Property does not exist", each also with a suggestion. */
const UNKNOWN_NAME = [2304, 2552, 2339, 2551];

/** The checker numbers a node when it first works on it. */
const wasEvaluated = (node: TS.Node): boolean => Boolean((node as { id?: number }).id);

/**
 * Keeps packages out of a program until a type is seen to depend on them. A UI library has
 * hundreds of thousands of lines of declarations, and a page that shows its components has the
 * same type without them.
 */
export class HeldLibraries {
  readonly #ts: typeof TS;
  readonly #admitted = new Set<string>();
  /** The specifiers that the latest program goes without. */
  #held: TS.StringLiteralLike[] = [];
  #holdsAny = true;

  constructor(ts: typeof TS) {
    this.#ts = ts;
  }

  /** Whether to leave an import of a package unresolved. */
  holds(specifier: TS.StringLiteralLike): boolean {
    if (!this.#holdsAny || this.#admitted.has(packageNameOf(specifier.text))) return false;
    const [ts, { parent }] = [this.#ts, specifier];
    // Not `import 'x'` or `export … from 'x'`, whose effects show at no place in the file.
    const isTraceable = ts.isImportDeclaration(parent)
      ? parent.importClause !== undefined
      : ts.isLiteralTypeNode(parent) ||
        (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword);
    if (isTraceable) this.#held.push(specifier);
    return isTraceable;
  }

  /** Admits what a program has turned out to need. If there is any, it must be made again. */
  admitFor(program: TS.Program): boolean {
    const held = this.#held;
    this.#held = [];
    const checker = program.getTypeChecker();
    const usedIn = new Map<TS.SourceFile, Set<string>>();
    const needed = held.filter((specifier) => {
      const file = specifier.getSourceFile();
      if (!usedIn.has(file)) usedIn.set(file, this.#namesUsedIn(file, checker));
      return this.#isUsed(specifier, usedIn.get(file) as Set<string>);
    });
    for (const { text } of needed) this.#admitted.add(packageNameOf(text));
    if (needed.length > 0) return true;
    // Any of them may declare it, globally or by adding to another package's interface.
    this.#holdsAny = held.length === 0 || !metUnknownName(program);
    return !this.#holdsAny;
  }

  #isUsed(specifier: TS.StringLiteralLike, used: Set<string>): boolean {
    const { parent } = specifier;
    if (!this.#ts.isImportDeclaration(parent)) return this.#isEvaluatedAt(specifier);
    const { name, namedBindings } = parent.importClause as TS.ImportClause;
    const bindings =
      namedBindings && 'elements' in namedBindings ? namedBindings.elements : [namedBindings];
    const names = [name, ...bindings.map((binding) => binding?.name)];
    return names.some((each) => each && used.has(each.text));
  }

  /** The names that the checker looked up in a file, and those that the file passes on. */
  #namesUsedIn(file: TS.SourceFile, checker: TS.TypeChecker): Set<string> {
    const ts = this.#ts;
    const names = new Set<string>();
    const visit = (node: TS.Node): void => {
      if (ts.isImportDeclaration(node)) return;
      if (
        ts.isCallExpression(node) &&
        wasEvaluated(node) &&
        this.#ignoresArguments(node, checker)
      ) {
        visit(node.expression);
        return;
      }
      if (ts.isIdentifier(node) && this.#isEvaluatedAt(node)) names.add(node.text);
      // In JavaScript, types are in comments.
      (node as { jsDoc?: TS.Node[] }).jsDoc?.forEach(visit);
      ts.forEachChild(node, visit);
    };
    visit(file);
    return names;
  }

  /** As `defineVueApp({ setup: (app) => app.use(Library) })` does: its type is always the same. */
  #ignoresArguments(call: TS.CallExpression, checker: TS.TypeChecker): boolean {
    if (call.expression.kind === this.#ts.SyntaxKind.ImportKeyword) return false;
    const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
    const [only, overload] = callee.getCallSignatures();
    // It has no type. If that is for want of a package, the next program will tell.
    if (!only) return true;
    if (overload || checker.getTypePredicateOfSignature(only)) return false;
    return only.getReturnType() === checker.getResolvedSignature(call)?.getReturnType();
  }

  #isEvaluatedAt(name: TS.Node): boolean {
    const ts = this.#ts;
    const isPath = (node: TS.Node): boolean =>
      ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node) || ts.isLiteralTypeNode(node);
    const around = ts.findAncestor(name.parent, (node) => !isPath(node)) as TS.Node;
    // An alias is followed without a trace.
    const isAlias =
      ts.isExportSpecifier(around) ||
      ts.isExportAssignment(around) ||
      ts.isImportEqualsDeclaration(around);
    return isAlias || wasEvaluated(name) || (ts.isTypeNode(around) && wasEvaluated(around));
  }
}

/** Under `noCheck`, the checker's findings are only what it met while it inferred types. */
function metUnknownName(program: TS.Program): boolean {
  const checker = program.getTypeChecker() as TS.TypeChecker & {
    getDiagnostics(file: TS.SourceFile): TS.Diagnostic[];
  };
  return program
    .getSourceFiles()
    .filter((file) => !file.fileName.includes('/node_modules/'))
    .some((file) => checker.getDiagnostics(file).some(({ code }) => UNKNOWN_NAME.includes(code)));
}
