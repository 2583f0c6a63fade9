// What the app's own code does that means something else in a site.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import * as t from '@babel/types';
import { parseFragment } from 'parse5';
import { attributeOf, childrenOf, contentOf } from './page.ts';
import type { Adoptee } from './project.ts';
import { HUB_ID } from './react.ts';
import { importedBy } from './remote.ts';
import { contains, findAll, propertyOf, Script } from './script.ts';
import type { Note } from './startup.ts';
import { readText } from './text.ts';

/** The scripts of a `.vue` file, each on the lines that it has there. */
function scriptsOfComponent(file: string, text: string): Script[] {
  const tags = childrenOf(parseFragment(text, { sourceCodeLocationInfo: true }));
  return tags
    .filter(({ tagName }) => tagName === 'script')
    .map((tag) => {
      const above = '\n'.repeat((tag.sourceCodeLocation?.startTag?.endLine ?? 1) - 1);
      return new Script(file, above + contentOf(tag), `.${attributeOf(tag, 'lang')}`);
    });
}

function filesOf(root: string): string[] {
  if (!existsSync(path.join(root, 'src'))) return [];
  return readdirSync(path.join(root, 'src'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/\.(test|spec|stories|d)\.\w+$/.test(entry.name))
    .map((entry) =>
      path.relative(root, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'),
    )
    .filter((file) => !/\/(node_modules|__tests__)\//.test(file))
    .sort();
}

export function readScripts(root: string, note: Note): Script[] {
  return filesOf(root)
    .filter((file) => /\.(m?[jt]sx?|vue)$/.test(file))
    .flatMap((file) => {
      const { content } = readText(root, file, { exact: false });
      try {
        return file.endsWith('.vue')
          ? scriptsOfComponent(file, content)
          : new Script(file, content);
      } catch {
        note(file, 'could not be parsed, so it was not looked through');
        return [];
      }
    });
}

const HASH =
  "keeps the route in the URL's hash. The remote has it in the path, so links to #/… lead to its first page";

/** By the name of an export of either router. */
const OF_IMPORTS: Record<string, string> = {
  HashRouter: HASH,
  createHashRouter: HASH,
  createWebHashHistory: HASH,
  unstable_HistoryRouter:
    "gives the router a history of its own, which would fight the hub's. Use BrowserRouter",
};

type Finding = [node: t.Node, text: string];

function routersIn(script: Script): Finding[] {
  const imported = script.importDeclarations
    .flatMap(({ specifiers }) => specifiers)
    .flatMap((node): Finding[] => {
      const { from = '', name = '' } = script.imports.get(node.local.name) ?? {};
      return /^(react|vue)-router/.test(from) && Object.hasOwn(OF_IMPORTS, name)
        ? [[node, OF_IMPORTS[name] as string]]
        : [];
    });
  // In Vue Router 3, hash mode is the default.
  const ofVue2 = findAll(script.program, t.isNewExpression)
    .filter(({ callee }) => script.importOf(callee)?.from === 'vue-router')
    .filter(
      (node) =>
        !t.isStringLiteral(propertyOf(node.arguments[0], 'mode')?.value, { value: 'history' }),
    );
  const late = ['react-router', 'react-router-dom']
    .flatMap((from) => script.callsInto(from, 'createBrowserRouter', 'createHashRouter'))
    .filter((call) => findAll(script.program, t.isFunction).some((outer) => contains(outer, call)));
  return [
    ...imported,
    ...ofVue2.map((node): Finding => [node, `${HASH}. Set mode: 'history'`]),
    ...late.map(
      (node): Finding => [
        node,
        'makes the router in a function. If a component calls that, the routes render in the browser alone, even without ssr: false',
      ],
    ),
  ];
}

const isFromRoot = (node: t.Node | null | undefined): boolean =>
  t.isStringLiteral(node) && /^\/(?!\/)[^.]*$/.test(node.value);

/** URLs that go past the router, and so do not get its prefix. */
function rootUrlsIn({ program }: Script): Finding[] {
  const anchors = findAll(program, t.isJSXOpeningElement).filter(
    ({ name, attributes }) =>
      t.isJSXIdentifier(name, { name: 'a' }) &&
      attributes.some(
        (each) => t.isJSXAttribute(each) && each.name.name === 'href' && isFromRoot(each.value),
      ),
  );
  const ofLocation = (node: t.Node): boolean =>
    findAll(node, t.isIdentifier).some(({ name }) => name === 'location');
  const moves = [
    ...findAll(program, t.isAssignmentExpression).filter(
      ({ left, right }) => isFromRoot(right) && ofLocation(left),
    ),
    ...findAll(program, t.isCallExpression).filter(
      (call) => isFromRoot(call.arguments[0]) && ofLocation(call.callee),
    ),
  ];
  return [...anchors, ...moves].map((node) => [
    node,
    "leads to a path from the site's root, and not from the remote's prefix",
  ]);
}

/** Reads of the page's path that go past the router, as for a sign-in's way back. */
function wholePathsIn({ program }: Script): Finding[] {
  const isMember = (node: t.Node | undefined, object: RegExp, property: string): boolean =>
    t.isMemberExpression(node) &&
    t.isIdentifier(node.property, { name: property }) &&
    t.isIdentifier(node.object) &&
    object.test(node.object.name);
  const urls = findAll(program, t.isNewExpression).filter((node) =>
    isMember(node.arguments[0], /^request$/, 'url'),
  );
  const holders = findAll(program, t.isVariableDeclarator).filter(({ init }) =>
    urls.some((url) => url === init),
  );
  const isWholeUrl = (node: t.Node): boolean =>
    isMember(node, /^(window|document|globalThis)$/, 'location') ||
    urls.some((url) => url === node) ||
    holders.some(({ id }) => t.isIdentifier(id) && t.isIdentifier(node, { name: id.name }));
  return findAll(program, t.isMemberExpression)
    .filter(
      ({ object, property }) =>
        t.isIdentifier(property, { name: 'pathname' }) && isWholeUrl(object),
    )
    .map((node) => [
      node,
      "reads a path that now begins with the remote's prefix. Cut that off before you compare it or give it to the router",
    ]);
}

const OTHER_ROUTERS = ['@tanstack/react-router', '@tanstack/vue-router', 'wouter', '@reach/router'];

export function noteFindings(app: Adoptee, scripts: Script[], main: string, note: Note): void {
  for (const script of scripts) {
    for (const [node, text] of [routersIn, rootUrlsIn, wholePathsIn].flatMap((find) =>
      find(script),
    ))
      note(script.placeOf(node), text);
    if (script.imports.size > 0 && importedBy(app.root, script).includes(main))
      note(
        script.file,
        `imports ${main}, which would mount the app a second time. Move what it takes to a file of its own`,
      );
  }
  for (const name of OTHER_ROUTERS.filter((each) => app.rangeOf(each) !== undefined))
    note(
      'package.json',
      `has ${name}, which has no bridge: it will write history past the hub, and needs the prefix as its base`,
    );
}

/** Notes the rules for the id that the hub's element has too, and says whether there are any. */
export function noteRootStyles(root: string, note: Note): boolean {
  const places = filesOf(root)
    .filter((file) => /\.(css|s[ac]ss|less|vue)$/.test(file))
    .flatMap((file) => {
      const lines = readText(root, file, { exact: false }).content.split('\n');
      const at = lines.findIndex((line) => line.split(/[\s,{]/).includes(`#${HUB_ID}`));
      return at < 0 ? [] : `${file}:${at + 1}`;
    });
  for (const place of places)
    note(
      place,
      `styles #${HUB_ID}, which in a site is the hub's element, so the remote undoes that. Style the root component instead`,
    );
  return places.length > 0;
}
