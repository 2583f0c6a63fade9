import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  type Node,
  parseAsync,
  type TransformOptions,
  transformFromAstAsync,
  types,
} from '@babel/core';
import { EsmxError } from '@esmx/core';
import { findPackage } from '@esmx/core/builder';

export interface JsxOptions {
  root: string;
  major: 2 | 3;
  /** What makes a component's id for hot updates unique in the page, if there are any. */
  hotScope: string | undefined;
}

/** What this loader uses of Rspack's context. */
interface Context {
  resourcePath: string;
  resourceQuery: string;
  sourceMap: boolean;
  getOptions(): JsxOptions;
  async(): (error: Error | null, code?: string, map?: object) => void;
}

interface Compiled {
  code: string;
  map?: object;
}

const VUE2_PRESET = '@vue/babel-preset-jsx';

/** Vue 2's transform is many packages, so only those who write its JSX install it. */
function transformFor({ root, major }: JsxOptions): TransformOptions {
  if (major === 3) return { plugins: [createRequire(import.meta.url)('@vue/babel-plugin-jsx')] };
  const preset = findPackage(root, VUE2_PRESET);
  if (preset)
    return {
      presets: [[createRequire(import.meta.url)(preset.folder), { compositionAPI: 'native' }]],
    };
  throw new EsmxError({
    code: 'NOT_INSTALLED',
    cause: `JSX for Vue 2 needs ${VUE2_PRESET}, which is not installed.`,
    remedy: `Add "${VUE2_PRESET}": "^1.4.0" to the module's devDependencies, and install.`,
  });
}

function hasJsx(program: Node): boolean {
  let found = false;
  types.traverseFast(program, (node) => {
    found ||= types.isJSX(node);
  });
  return found;
}

function hotCode({ root, hotScope }: JsxOptions, file: string): string {
  const runtime = fileURLToPath(new URL('browser/hot-components.js', import.meta.url));
  return `
import { takeHotUpdates as __esmx_take } from ${JSON.stringify(runtime)};
__esmx_take(__webpack_module__, ${JSON.stringify(`${hotScope} ${path.relative(root, file)}`)});`;
}

async function compile(loader: Context, source: string): Promise<Compiled> {
  const options = loader.getOptions();
  const { resourcePath: file, resourceQuery } = loader;
  const isTyped = file.endsWith('.tsx') || /\b(lang=tsx|ts=true)/.test(resourceQuery);
  const common: TransformOptions = {
    filename: file,
    cwd: options.root,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
  };
  const plugins = ['jsx', 'decorators', ...(isTyped ? (['typescript'] as const) : [])] as const;
  const ast = await parseAsync(source, {
    ...common,
    parserOpts: { plugins: [...plugins], errorRecovery: true },
  });
  // A file may say, as TypeScript lets it, that its JSX is for another library.
  const isOthers = /@jsx(ImportSource (?!vue\b)|Runtime classic)/.test(source);
  if (!ast || isOthers || !hasJsx(ast)) return { code: source };
  const settings = {
    ...common,
    ...transformFor(options),
    sourceMaps: loader.sourceMap,
    sourceFileName: file,
  };
  const result = await transformFromAstAsync(ast, source, settings);
  // Vue's loader sees to the components of .vue files.
  const hot = options.hotScope && !file.endsWith('.vue') ? hotCode(options, file) : '';
  return { code: result?.code + hot, map: result?.map ?? undefined };
}

/** Compiles JSX as Vue's own plugins do, with directives and slots. Types are left to SWC. */
export default function vueJsx(this: Context, source: string): void {
  const done = this.async();
  compile(this, source).then(({ code, map }) => done(null, code, map), done);
}
