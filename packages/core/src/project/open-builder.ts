import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { refuseLegacyEncodings } from '../disk/json-file.ts';
import type { Esmx } from '../esmx.ts';
import { readTsconfig } from '../module/conventions/tsconfig.ts';
import { optionsFileOf } from '../module/module-config.ts';
import {
  declaredDependencies,
  findPackage,
  importFrom,
  readPackageJson,
} from '../module/packages.ts';
import { diagnose, runHook } from '../report/diagnostics.ts';
import type { App } from './builder-contract.ts';
import type { EsmxOptions } from './options.ts';
import type { Builder } from './source-module.ts';

/** Those of ours whose builds depend on nothing of their process. */
export const BUILDERS = ['@esmx/rspack', '@esmx/rspack-react', '@esmx/rspack-vue'];

type Choice = [builder: string, create: string];

const VITE = '@esmx/vite';

/** Whether Vite is the module's default builder. Its plugins are the module's own code. */
export function listsVite(root: string): boolean {
  return VITE in declaredDependencies(readPackageJson(root));
}

/** The builders that fit a module's dependencies, best first. */
function choicesFor(root: string): Choice[] {
  if (listsVite(root)) return [[VITE, 'createViteApp']];
  const declared = declaredDependencies(readPackageJson(root));
  const choices: Choice[] = [];
  if (declared.vue) {
    const major = findPackage(root, 'vue')?.version.startsWith('2.') ? 2 : 3;
    choices.push(['@esmx/rspack-vue', `createRspackVue${major}App`]);
  }
  if (declared.react) choices.push(['@esmx/rspack-react', 'createRspackReactApp']);
  return [...choices, ['@esmx/rspack', 'createRspackHtmlApp']];
}

async function defaultApp(root: string, esmx: Esmx): Promise<App> {
  const choices = choicesFor(root);
  const [builder, create] = choices.find(([name]) => findPackage(root, name)) ?? [];
  const manifest = path.join(root, 'package.json');
  if (!builder || !create) {
    throw new EsmxError(diagnose.notInstalled(manifest, choices[0]?.[0] ?? '', 'to build it'));
  }
  const exports = await importFrom<Record<string, (esmx: Esmx) => Promise<App>>>(root, builder);
  return exports[create]?.(esmx) as Promise<App>;
}

/** The module's builder, checked for the function that the command is about to call. */
export async function openBuilder(
  root: string,
  options: Pick<EsmxOptions, 'devApp'>,
  esmx: Esmx,
  use: 'build' | 'watch',
): Promise<Builder> {
  refuseLegacyEncodings([path.join(root, 'package.json'), ...readTsconfig(root).files]);
  const file = optionsFileOf(root);
  const app = await runHook(file, 'devApp', () =>
    options.devApp ? options.devApp(esmx) : defaultApp(root, esmx),
  );
  for (const member of ['middleware', 'render', use] as const) {
    if (typeof app?.[member] !== 'function') throw new EsmxError(diagnose.badApp(file, member));
  }
  return app as Builder;
}
