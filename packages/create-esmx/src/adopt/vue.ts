import * as t from '@babel/types';
import { everyPath } from './react.ts';
import {
  bare,
  braces,
  callsOf,
  contains,
  type Edit,
  findAll,
  namesDeclared,
  namesUsed,
  propertyOf,
  replace,
  type Script,
} from './script.ts';
import {
  type Context,
  codeOf,
  isReadyCall,
  keptSteps,
  mentions,
  type Note,
  type Remote,
  type Step,
  waits,
} from './startup.ts';

export const COMPAT = '@esmx/router-vue/compat';

const NATIVE = "import { defineVueApp } from '@esmx/router-vue';";

/** The variables that a step gives a new object, such as a store, of which each visitor needs their own. */
function instancesOf(step: Step): string[] {
  const { node } = step;
  const assigned =
    t.isExpressionStatement(node) && t.isAssignmentExpression(node.expression)
      ? node.expression
      : undefined;
  const pairs = t.isVariableDeclaration(node)
    ? node.declarations.map(({ id, init }) => ({ left: id, right: init }))
    : [assigned ?? []].flat();
  return pairs
    .filter(
      ({ right }) =>
        right &&
        !waits(step) &&
        (t.isCallExpression(bare(right)) || t.isNewExpression(bare(right))),
    )
    .flatMap(({ left }) => Object.keys(t.getBindingIdentifiers(left)));
}

/** The step as a factory can take it, which may not wait. */
function withoutWaiting(script: Script, step: Step, edits: Edit[], note: Note): string[] {
  if (!waits(step)) return [codeOf(script, step, edits)];
  const { node } = step;
  const awaited = t.isExpressionStatement(node) && t.isAwaitExpression(node.expression);
  const value = awaited ? (node.expression as t.AwaitExpression).argument : node;
  if (isReadyCall(value)) return [];
  if (t.isExpression(value) && !waits({ node: value })) {
    note(
      script.placeOf(node),
      'is not waited for in the remote, whose factory cannot wait. A router guard can',
    );
    return [`void ${script.textOf(value, edits)};`];
  }
  note(
    script.placeOf(node),
    "waits, which the remote's factory cannot. It is a comment there: rewrite it",
  );
  return [codeOf(script, step, edits).replace(/^/gm, '// ')];
}

/**
 * Parts the steps into those that run once, as the file loads, and those that make an app, from the
 * first that makes the app or an object that it is given. The hub makes one for each visit.
 */
function part(
  script: Script,
  steps: Step[],
  app: t.Node,
  edits: Edit[],
  note: Note,
): [once: string[], each: string[]] {
  const own = namesUsed(app);
  const isOfApp = ({ node }: Step): boolean =>
    mentions(node, own) || namesDeclared(node).some((name) => own.has(name));
  const used = new Set(own);
  for (const { node } of steps.filter(isOfApp)) for (const name of namesUsed(node)) used.add(name);
  const first = steps.findIndex((step) => instancesOf(step).some((name) => used.has(name)));
  const later = first < 0 ? [] : steps.slice(first);
  const inner = new Set(
    later.filter((step) => !waits(step)).flatMap(({ node }) => namesDeclared(node)),
  );
  // Settings that are fetched can be had ahead.
  const isAhead = (step: Step): boolean =>
    waits(step) && !t.isExpressionStatement(step.node) && !mentions(step.node, inner);
  const each = later.filter((step) => !isAhead(step));
  return [
    steps.filter((step) => !each.includes(step)).map((step) => codeOf(script, step)),
    each.flatMap((step) => withoutWaiting(script, step, edits, note)),
  ];
}

function routed(from: string, [once, each]: [string[], string[]], result: string): Remote {
  return {
    imports: [`import { defineRemote } from '${from}';`],
    body: [
      ...once,
      `export default defineRemote(() => ${braces([...each, `return ${result};`])});`,
    ],
  };
}

/** Nothing if the script does not mount an app. */
export function vue3Remote(script: Script, { router, note }: Context): Remote | undefined {
  const mount = callsOf(script.program, 'mount').at(-1);
  if (!mount) return undefined;
  const [target] = mount.node.arguments.map(bare);
  const variables = t.isIdentifier(target) ? [target.name] : [];
  const steps = keptSteps(script, { node: mount.node, app: mount.object, variables }, note);
  if (t.isIdentifier(mount.object) && script.imports.has(mount.object.name))
    note(
      script.placeOf(mount.node),
      'mounts an app that another file has made. The remote needs a new one for each visit: make it in the factory',
    );
  if (router)
    return routed(COMPAT, part(script, steps, mount.object, [], note), script.textOf(mount.object));
  return unrouted(script, steps, mount.object, note);
}

/** With no router the adapter makes the app, and the entry's code is given that one. */
function unrouted(script: Script, steps: Step[], mounted: t.Node, note: Note): Remote | undefined {
  const [created] = script.callsInto('vue', 'createApp', 'createSSRApp');
  const [component, props] = created?.arguments ?? [];
  if (!created || !component) return undefined;
  if (props) note(script.placeOf(props), "gives the root component props. The remote's gets none");
  const variable = script.variableOf(created);
  const naming = steps.find(
    ({ node }) =>
      t.isVariableDeclaration(node) && node.declarations.every(({ init }) => init === created),
  );
  const given = naming && variable ? variable : variable === 'app' ? 'created' : 'app';
  const edits = [naming ? replace(naming.node, '') : replace(created, given)];
  const [once, each] = part(script, steps, mounted, edits, note);
  const last = t.isCallExpression(mounted) && mounted !== created;
  const lines = [...each.filter(Boolean), ...(last ? [`${script.textOf(mounted, edits)};`] : [])];
  const setup = lines.length > 0 ? [`setup(${given}) ${braces(lines)},`] : [];
  const app = `defineVueApp(${braces([`component: ${script.textOf(component)},`, ...setup])})`;
  return { imports: [NATIVE], body: [...once, `export default ${everyPath(app)};`] };
}

/** Nothing if the script does not mount an app. */
export function vue2Remote(script: Script, { router, note }: Context): Remote | undefined {
  const mounts = callsOf(script.program, '$mount');
  const mountOf = (created: t.NewExpression): t.Node | undefined =>
    propertyOf(created.arguments[0], 'el')
      ? created
      : mounts.find(
          ({ object }) =>
            contains(object, created) ||
            t.isIdentifier(object, { name: script.variableOf(created) ?? '' }),
        )?.node;
  // Another `new Vue` may be an event bus.
  const created = findAll(script.program, t.isNewExpression).findLast(
    (node) => script.importOf(node.callee)?.from === 'vue' && mountOf(node),
  );
  const [options] = created?.arguments ?? [];
  if (!created || !options) return undefined;
  const variable = script.variableOf(created);
  const steps = keptSteps(
    script,
    { node: mountOf(created) as t.Node, app: options, variables: variable ? [variable] : [] },
    note,
  );
  const el = propertyOf(options, 'el');
  const root = t.isObjectExpression(options)
    ? braces(
        options.properties.filter((each) => each !== el).map((each) => `${script.textOf(each)},`),
      )
    : script.textOf(options);
  if (router)
    return routed('@esmx/router-vue/vue-router-3', part(script, steps, options, [], note), root);
  const app = `defineVueApp(${braces([`component: ${root},`])})`;
  return {
    imports: [NATIVE],
    body: [...steps.map((step) => codeOf(script, step)), `export default ${everyPath(app)};`],
  };
}
