import * as t from '@babel/types';
import { bare, braces, callsOf, findAll, indent, namesUsed, type Script } from './script.ts';
import { type Context, codeOf, keptSteps, type Remote } from './startup.ts';

/** The call that shows the app, in any of React DOM's spellings. */
interface Mount {
  node: t.Node;
  tree: t.Node;
  container: t.Node | undefined;
  /** The variable that holds the root. */
  root?: string;
}

/** The id of the hub's own element, unless it chooses another. */
export const HUB_ID = 'app';

/** By the specifier that each stands in for. */
export const STAND_INS: Record<string, string> = {
  'react-router': '@esmx/router-react/react-router/stand-in',
  'react-router/dom': '@esmx/router-react/react-router/stand-in/dom',
  'react-router-dom': '@esmx/router-react/react-router/stand-in/react-router-dom',
};

/** The flags on the router's component, as properties. The bridge needs them before the app renders. */
function routerProps(script: Script): string[] {
  const isRouter = ({ name }: t.JSXOpeningElement): boolean => {
    const { from = '', name: imported = '' } =
      (t.isJSXIdentifier(name) && script.imports.get(name.name)) || {};
    return from in STAND_INS && /^(BrowserRouter|HashRouter|RouterProvider)$/.test(imported);
  };
  return findAll(script.program, t.isJSXOpeningElement)
    .filter(isRouter)
    .flatMap(({ attributes }) => attributes.filter((each) => t.isJSXAttribute(each)))
    .flatMap(({ name: { name }, value }) => {
      const given = t.isJSXExpressionContainer(value) ? value.expression : undefined;
      if ((name !== 'future' && name !== 'useTransitions') || (given && namesUsed(given).size > 0))
        return [];
      return `${name}: ${given ? script.textOf(given) : true}`;
    });
}

function mountsIn(script: Script): Mount[] {
  const into = (...names: string[]): t.CallExpression[] => script.callsInto('react-dom', ...names);
  const rendered = into('createRoot').flatMap((created) => {
    const root = script.variableOf(created);
    return callsOf(script.program, 'render')
      .filter(({ object }) => object === created || t.isIdentifier(object, { name: root ?? '' }))
      .map(({ node }) => ({
        node,
        tree: node.arguments[0],
        container: created.arguments[0],
        root,
      }));
  });
  const direct = (node: t.CallExpression, at: number) => ({
    node,
    tree: node.arguments[at],
    container: node.arguments[1 - at],
  });
  return [
    ...into('render', 'hydrate').map((node) => direct(node, 0)),
    ...into('hydrateRoot').map((node) => direct(node, 1)),
    ...rendered,
  ].filter((mount): mount is Mount & typeof mount => mount.tree !== undefined);
}

/** Nothing if the script does not mount an app. */
export function reactRemote(
  script: Script,
  { router, mountId, scripts, note }: Context,
): Remote | undefined {
  const mounts = mountsIn(script);
  const mount = mounts.at(-1);
  if (!mount) return undefined;
  for (const { node } of mounts.slice(0, -1))
    note(script.placeOf(node), 'renders too. The remote shows only what the last call does');
  const variables = mounts.flatMap(({ container, root }) => {
    const element = container && bare(container);
    return [...(t.isIdentifier(element) ? [element.name] : []), ...(root ? [root] : [])];
  });
  const steps = keptSteps(script, { node: mount.node, app: mount.tree, variables }, note).map(
    (step) => codeOf(script, step),
  );

  let tree = script.textOf(mount.tree);
  // The app's styles and dialogs look for the element that it had in its own page.
  if (mountId && mountId !== HUB_ID && /^[\w-]+$/.test(mountId) && !script.file.endsWith('.ts')) {
    const isMarkup = t.isJSXElement(mount.tree) || t.isJSXFragment(mount.tree);
    tree = `<div id="${mountId}">\n${indent(isMarkup ? tree : `{${tree}}`)}\n</div>`;
  }
  const render = `() => (\n${indent(tree)}\n)`;
  if (router) {
    const props = scripts.flatMap(routerProps);
    const options = props.length > 0 ? `, { ${props.join(', ')} }` : '';
    return {
      imports: [`import { defineAdoptedRemote } from '${STAND_INS[router]}';`],
      body: [...steps, `export default defineAdoptedRemote(${render}${options});`],
    };
  }
  return {
    imports: ["import { defineReactApp } from '@esmx/router-react';"],
    body: [
      ...steps,
      `export default ${everyPath(`defineReactApp(${braces([`wrap: ${render},`])})`)};`,
    ],
  };
}

/** The routes of an app with no router, which alone would show at any URL. */
export function everyPath(app: string): string {
  return braces([`app: ${app},`, "children: [{ path: '*' }],"]);
}
