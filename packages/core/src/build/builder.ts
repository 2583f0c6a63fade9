import path from 'node:path';
import { EsmxError } from '@esmx/import';
import type { App } from '../app.ts';
import { optionsFileOf } from '../config/module-config.ts';
import {
  declaredDependencies,
  findPackage,
  importFrom,
  readPackageJson,
} from '../config/packages.ts';
import { diagnose, runHook } from '../diagnostics.ts';
import type { Esmx } from '../esmx.ts';
import { stateOf } from '../state.ts';

type Choice = [builder: string, create: string];

/** The builders that fit a module's dependencies, best first. */
function choicesFor(root: string): Choice[] {
  const declared = declaredDependencies(readPackageJson(root));
  const choices: Choice[] = [];
  if (declared.vue) {
    const major = findPackage(root, 'vue')?.version.startsWith('2.') ? 2 : 3;
    choices.push(['@esmx/rspack-vue', `createRspackVue${major}App`]);
  }
  if (declared.react) choices.push(['@esmx/rspack-react', 'createRspackReactApp']);
  return [...choices, ['@esmx/rspack', 'createRspackHtmlApp']];
}

async function defaultApp(esmx: Esmx): Promise<App> {
  const choices = choicesFor(esmx.root);
  const [builder, create] = choices.find(([name]) => findPackage(esmx.root, name)) ?? [];
  const manifest = path.join(esmx.root, 'package.json');
  if (!builder || !create) {
    throw new EsmxError(diagnose.notInstalled(manifest, choices[0]?.[0] ?? '', 'to build it'));
  }
  const exports = await importFrom<Record<string, (esmx: Esmx) => Promise<App>>>(
    esmx.root,
    builder,
  );
  return exports[create]?.(esmx) as Promise<App>;
}

/** The module's builder, checked for the function that the command is about to call. */
export async function openBuilder<Use extends 'build' | 'watch'>(
  esmx: Esmx,
  use: Use,
): Promise<App & Required<Pick<App, Use>>> {
  const file = optionsFileOf(esmx.root);
  const { options } = stateOf(esmx);
  const app = await runHook(file, 'devApp', () =>
    options.devApp ? options.devApp(esmx) : defaultApp(esmx),
  );
  for (const member of ['middleware', 'render', use] as const) {
    if (typeof app?.[member] !== 'function') throw new EsmxError(diagnose.badApp(file, member));
  }
  return app as App & Required<Pick<App, Use>>;
}
