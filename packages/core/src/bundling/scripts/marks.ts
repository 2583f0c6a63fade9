import type { AnyNode, Function as FunctionNode, Literal, Node } from 'acorn';
import { ancestor } from 'acorn-walk';
import { importersIn } from './client-only.ts';
import { parseScript } from './edits.ts';
import { Insertions } from './insertions.ts';

// Guarded, since a function may be sent to the browser as text.
const USE = 'typeof __esmx_use=="function"&&__esmx_use()';

const LEFT_OUT = 'Promise.reject(new Error("This import is for the browser alone: ssr is false"))';

/** Hoisted, so that they work during an import cycle. */
function useHelpers(module: string, file: string): string {
  const url = JSON.stringify(`esmx:${module}/${file}`);
  return `
var __esmx_own, __esmx_report;
function __esmx_self() { return (__esmx_own ??= { url: ${url}, esmx: ${JSON.stringify(`${module} ${file}`)} }); }
function __esmx_use(meta) { (__esmx_report ??= globalThis[Symbol.for("esmx.mark")])?.(meta ?? __esmx_self()); }`;
}

/**
 * A namespace reports on every read, because routers and `React.lazy` import only once. A function
 * that imports can also report without being called, for a route that only the browser runs.
 */
function importHelper(module: string, file: string): string {
  return `
var __esmx_loads;
function __esmx_metas(request) {
  const marks = ${JSON.stringify([`${module} >`, `${module} ${file}>`])};
  return marks.map((mark) => ({ ...__esmx_self(), esmx: mark + request }));
}
function __esmx_importer(requests, importer) {
  importer[Symbol.for("esmx.preload")] = () => requests.forEach((request) => __esmx_metas(request).forEach(__esmx_use));
  return importer;
}
function __esmx_import(request, load) {
  let known = (__esmx_loads ??= new Map()).get(request);
  if (!known) {
    const metas = __esmx_metas(request);
    const use = () => metas.forEach(__esmx_use);
    known = { use, loading: load().then((all) => new Proxy(all, { get: (_, key) => (use(), all[key]) })) };
    __esmx_loads.set(request, known);
  }
  known.use();
  return known.loading;
}`;
}

function isFunction(node: Node): node is FunctionNode {
  return /Function(Declaration|Expression)$/.test(node.type);
}

/** An expression with the comment that calls it pure, which counts only right before a call. */
function withAnnotation({ start, end }: Node, source: string): { start: number; end: number } {
  const [comment = ''] =
    /\/\*\s*[#@]__PURE__\s*\*\/\s*$/.exec(source.slice(Math.max(0, start - 40), start)) ?? [];
  return { start: start - comment.length, end };
}

function addMarks(program: Node, source: string, insertions: Insertions): void {
  const markFunction = (node: FunctionNode, _: unknown, above: AnyNode[]): void => {
    if (above.slice(0, -1).some(isFunction)) return;
    if (node.body.type !== 'BlockStatement')
      insertions.wrap(withAnnotation(node.body, source), `(${USE},`, ')');
    else insertions.open(node.body.start + 1, `${USE};`);
  };
  const importers = importersIn(program);
  const leftOut = importers.flatMap(({ isClientOnly, imports }) => (isClientOnly ? imports : []));
  ancestor(program, {
    Function: markFunction,
    ImportExpression(node) {
      if (node.source.type !== 'Literal') return;
      // The server's build then neither holds that code nor needs a module to supply it.
      if (leftOut.includes(node)) insertions.replace(node, LEFT_OUT);
      else insertions.wrap(node, `__esmx_import(${JSON.stringify(node.source.value)},()=>`, ')');
    },
    // `importMetaSet.add(import.meta)`: in a bundle, the real one would not say which file it is.
    CallExpression({ callee, arguments: [only, other] }) {
      const isAdd =
        callee.type === 'MemberExpression' &&
        'name' in callee.property &&
        callee.property.name === 'add';
      if (isAdd && !other && only?.type === 'MetaProperty')
        insertions.wrap(only, '__esmx_self(/*', '*/)');
    },
  });
  for (const { node, imports } of importers.sort((a, b) => b.node.start - a.node.start)) {
    const requests = imports.map((each) => (each.source as Literal).value);
    insertions.wrap(node, `/*#__PURE__*/__esmx_importer(${JSON.stringify(requests)},`, ')');
  }
}

/**
 * Makes a server module report when its code runs: each outermost function, and each `import()`.
 * That is how a page learns its styles and scripts, with no help from any framework. No line
 * moves, so the source map stays as it is.
 */
export function withMarks(
  source: string,
  module: string,
  file: string,
  program: Node | undefined = parseScript(source),
): string {
  const insertions = new Insertions();
  // An old script that is no module renders nothing.
  if (program) addMarks(program, source, insertions);
  let code = insertions.applyTo(source);
  if (code !== source) code += useHelpers(module, file);
  if (code.includes('__esmx_import')) code += importHelper(module, file);
  return code;
}
