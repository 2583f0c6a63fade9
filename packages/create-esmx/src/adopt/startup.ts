// An entry file prepares an app, and then mounts it. A remote does the first and leaves the second
// to the hub, so its file is the entry's own code less the mounting.
import * as t from '@babel/types';
import {
  callsOf,
  contains,
  type Edit,
  findAll,
  namesDeclared,
  namesUsed,
  Script,
} from './script.ts';

/** What the command could not carry over, for its report. */
export type Note = (place: string, text: string) => void;

/** A statement of the entry file, or else the code that takes the place of one. */
export interface Step {
  node: t.Node;
  code?: string;
}

/** What the translation of an entry file knows of the project. */
export interface Context {
  /** The package of its router, if it has one. */
  router: string | undefined;
  /** The id of the element that its own page mounts it in. */
  mountId: string | undefined;
  scripts: Script[];
  note: Note;
}

/** What a framework makes of an entry file. */
export interface Remote {
  imports: string[];
  /** Blocks of code. The last exports the routes. */
  body: string[];
}

export function mentions(node: t.Node, names: Set<string>): boolean {
  return [...namesUsed(node)].some((name) => names.has(name));
}

/** `await`, but not inside a function, which has its own. */
export function waits({ node, code }: Step): boolean {
  const functions = findAll(node, t.isFunction);
  const own = findAll(node, t.isAwaitExpression).filter(
    (each) => !functions.some((inner) => contains(inner, each)),
  );
  return code !== undefined || own.length > 0;
}

/** The hub waits for a router itself. */
export const isReadyCall = (node: t.Node): boolean =>
  callsOf(node, 'isReady').some((call) => call.node === node);

/** The statements of the block or the callback, inside `statement`, that the mount is in. */
function blockAround(statement: t.Node, mount: t.Node): t.Statement[] | undefined {
  const [block] = findAll(
    statement,
    (node) => t.isBlockStatement(node) || t.isArrowFunctionExpression(node),
  ).filter((node) => contains(node, mount));
  const body = t.isArrowFunctionExpression(block) ? block.body : block;
  return body && (t.isBlockStatement(body) ? body.body : []);
}

/** `ready().then((value) => …)`, where that callback goes on to mount, as `const value = await ready()`. */
function waitsOf(script: Script, statement: t.Node, starts: (node: t.Node) => boolean): Step[] {
  const call = callsOf(statement, 'then', 'finally').find(
    ({ node, object }) => node.arguments.some(starts) && !starts(object),
  );
  if (!call || isReadyCall(call.object)) return [];
  const [callback] = call.node.arguments;
  const [value] = t.isFunction(callback) ? callback.params : [];
  const kept = value ? `const ${script.textOf(value)} = ` : '';
  return [{ node: call.object, code: `${kept}await ${script.textOf(call.object)};` }];
}

const unexported = (node: t.Statement): t.Node =>
  t.isExportNamedDeclaration(node) && node.declaration ? node.declaration : node;

/**
 * The steps on the way to the mount, in one list. Where the mount is in a function, a callback or a
 * condition, that one's statements follow those around it.
 */
function stepsBefore(script: Script, mount: t.Node, block: t.Statement[]): Step[] {
  const all = block.map(unexported).filter((node) => !t.isImportOrExportDeclaration(node));
  const holder = all.find((node) => contains(node, mount));
  const inner = holder && blockAround(holder, mount);
  const starters = new Set(inner ? namesDeclared(holder) : []);
  const starts = (node: t.Node): boolean => contains(node, mount) || mentions(node, starters);
  const steps = all.flatMap((node) => (starts(node) ? waitsOf(script, node, starts) : [{ node }]));
  return inner ? [...steps, ...stepsBefore(script, mount, inner)] : steps;
}

function returns(node: t.Node): boolean {
  const functions = findAll(node, t.isFunction);
  return findAll(node, t.isReturnStatement).some(
    (each) => !functions.some((inner) => contains(inner, each)),
  );
}

/** One app's worker would answer for the whole site, and `unregister` would end the hub's. */
const isOfServiceWorker = (node: t.Node): boolean =>
  findAll(node, t.isIdentifier).some(({ name }) => /^(serviceWorker|registerSW)/.test(name));

/** The call that mounts an app. */
export interface Mounting {
  node: t.Node;
  /** What it shows. */
  app: t.Node;
  /** The variables that are there for mounting, such as the element. */
  variables: string[];
}

/** The variables that `node` needs, directly or through others. */
function neededBy(node: t.Node, steps: Step[]): Set<string> {
  const needed = namesUsed(node);
  for (const name of needed) {
    const declaring = steps.find((step) => namesDeclared(step.node).includes(name));
    for (const further of declaring ? namesUsed(declaring.node) : []) needed.add(further);
  }
  return needed;
}

/** Whether what is around the mount does more than wait for the router or look for the element. */
function isWrapped(outer: t.Node, { node, variables }: Mounting): boolean {
  if (t.isIfStatement(outer) && mentions(outer.test, new Set(variables))) return false;
  return (
    !!blockAround(outer, node) && !callsOf(outer, 'then').some(({ object }) => isReadyCall(object))
  );
}

/** The steps that a remote keeps: all but those of mounting, and those that only a page's owner may take. */
export function keptSteps(script: Script, mounting: Mounting, note: Note): Step[] {
  const { body } = script.program;
  const outer = body.find((node) => contains(node, mounting.node)) as t.Node;
  if (isWrapped(outer, mounting))
    note(
      script.placeOf(outer),
      'starts the app inside a function or a condition. The remote takes those steps as it loads: check them',
    );
  const steps = stepsBefore(script, mounting.node, body);
  const needed = neededBy(mounting.app, steps);
  const gone = new Set(mounting.variables);
  return steps.filter(({ node }) => {
    const declared = namesDeclared(node);
    const isMounting = mentions(node, gone) || declared.some((name) => gone.has(name));
    if (declared.some((name) => needed.has(name))) {
      if (declared.some((name) => gone.has(name)))
        note(
          script.placeOf(node),
          "looks for the app's element, which is not there yet when the remote loads",
        );
      return true;
    }
    if (!isMounting && !isOfServiceWorker(node) && !returns(node)) return true;
    for (const name of declared) gone.add(name);
    if (!isMounting || t.isExpressionStatement(node))
      note(
        script.placeOf(node),
        `is left out of the remote: ${script.textOf(node).split('\n')[0]}`,
      );
    return false;
  });
}

/** A step as a statement that is safe after any other, with its comments. */
export function codeOf(script: Script, { node, code }: Step, edits: Edit[] = []): string {
  if (code) return code;
  const comments = (node.leadingComments ?? []).map(
    (each) => `${script.source.slice(each.start, each.end)}\n`,
  );
  // Code without semicolons has one at the start of the next line, which counts as this one's.
  const text = script.textOf(node, edits).replace(/\n\s*;$/, '');
  return comments.join('') + (/^[([`]/.test(text) ? `;${text}` : text);
}

/** An import less the names that only the mounting used. */
function importCode(
  script: Script,
  node: t.ImportDeclaration,
  isLost: (name: string) => boolean,
): string[] {
  const kept = node.specifiers.filter(({ local }) => !isLost(local.name));
  if (kept.length === node.specifiers.length) return [script.textOf(node)];
  if (kept.length === 0) return [];
  const texts = (isNamed: boolean): string[] =>
    kept.filter((each) => t.isImportSpecifier(each) === isNamed).map((each) => script.textOf(each));
  const names = [
    ...texts(false),
    ...(texts(true).length > 0 ? [`{ ${texts(true).join(', ')} }`] : []),
  ];
  const kind = node.importKind === 'type' ? 'type ' : '';
  return [`import ${kind}${names.join(', ')} from ${script.textOf(node.source)};`];
}

/** The remote's file. Imports keep their order, since that of stylesheets matters. */
export function remoteCode(script: Script, file: string, { imports, body }: Remote): string {
  const code = body.filter(Boolean).join('\n\n');
  const uses = (nodes: t.Node[]): Set<string> =>
    new Set(nodes.flatMap((node) => [...namesUsed(node)]));
  const before = uses(script.program.body.filter((node) => !t.isImportDeclaration(node)));
  const after = uses([new Script(file, code).program]);
  // The classic JSX transform uses it without a word.
  const isLost = (name: string): boolean =>
    before.has(name) && !after.has(name) && name !== 'React';
  const own = script.importDeclarations.flatMap((node) => importCode(script, node, isLost));
  return `${[...imports, ...own].join('\n')}\n\n${code}\n`;
}
