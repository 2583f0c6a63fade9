// The two files that make a project a remote: its options, and its routes.
import path from 'node:path';
import type { Files } from '../files.ts';
import { quote } from '../templates/module.ts';
import { type Home, homeOptions, PROXY_HINT } from '../templates/remote.ts';
import { mountOptions } from '../templates/workspace.ts';
import type { Adoptee } from './project.ts';
import { STAND_INS } from './react.ts';
import { braces } from './script.ts';
import type { Settings } from './settings.ts';
import { COMPAT } from './vue.ts';

export interface Parts {
  /** The file that exports the app, from the project's root. */
  remote: string;
  title: string | undefined;
  home: Home | undefined;
  settings: Settings;
  /** Whether the project's own type check can read Esmx's types. */
  typed: boolean;
}

/** The imports of a router that go, in the remote's build alone, to one that obeys the hub. */
function aliasesOf({ framework, router, rangeOf }: Adoptee): [string, string][] {
  if (!router || framework === 'vue2') return [];
  if (framework === 'vue3') return [[router, COMPAT]];
  return Object.entries(STAND_INS).filter(
    ([from]) => rangeOf(from.replace('/dom', '')) !== undefined,
  );
}

function optionsCode(app: Adoptee, routes: string, { home, settings, typed }: Parts): string {
  const aliases = aliasesOf(app).map(([from, to]) => `${quote(from)}: ${quote(to)},`);
  const modules = [
    `exports: [{ routes: './${routes}' }],`,
    ...(aliases.length > 0
      ? [
          "// Here the hub owns the browser's history. Alone, the app has its router as before.",
          `aliases: ${braces(aliases)},`,
        ]
      : []),
  ];
  const hasProxy = settings.options.some((line) => line.startsWith('proxy'));
  const options = braces([
    `modules: ${braces(modules)},`,
    ...mountOptions(app.name),
    ...(app.rangeOf('typescript') === undefined ? ['types: false,'] : []),
    ...(home ? homeOptions(home) : []),
    ...(home && !hasProxy ? PROXY_HINT : []),
    ...settings.options,
  ]);
  return typed
    ? `import type { EsmxOptions } from '@esmx/core';\n\nexport default ${options} satisfies EsmxOptions;\n`
    : `export default ${options};\n`;
}

function routesCode({ remote, title, typed }: Parts): string {
  const request = path.posix.relative('src', remote).replace(/\.\w+$/, '');
  const route = braces([
    "path: '',",
    '// Take this line out once the app can run on a server.',
    'ssr: false,',
    'isolateStyles: true,',
    ...(title ? [`head: { title: ${quote(title)} },`] : []),
    `lazy: () => import(${quote(request.startsWith('../') ? request : `./${request}`)}),`,
  ]);
  const [imports, type] = typed
    ? ["import type { LazyRouteConfig } from '@esmx/router';\n\n", ': LazyRouteConfig']
    : ['', ''];
  const list = `[\n${route.replace(/^/gm, '  ')},\n]`;
  return `${imports}// What the hub imports. It chooses the prefix.\nconst routes${type} = ${list};\n\nexport default routes;\n`;
}

export function optionFiles(app: Adoptee, parts: Parts): Files {
  const ending = parts.typed ? 'ts' : 'js';
  const routes = `src/entry.routes.${ending}`;
  return {
    [`src/entry.node.${ending}`]: optionsCode(app, routes, parts),
    [routes]: routesCode(parts),
  };
}
