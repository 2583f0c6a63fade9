import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { EsmxError } from '@esmx/import';
import type { Jiti } from 'jiti';
import { decodeText } from '../disk/json-file.ts';
import { isPlainObject } from '../module/check-options.ts';
import { findEntry, optionsFileOf } from '../module/module-config.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { EsmxOptions } from './options.ts';

/** Where a builder writes the bundle of `entry.node.ts`, from the artifact's folder. */
const NODE_ENTRY = 'node/entry.mjs';

async function load(root: string, file: string, read: () => unknown): Promise<EsmxOptions> {
  let options: unknown;
  try {
    options = ((await read()) as { default?: unknown }).default;
  } catch (error) {
    const problem = error instanceof Error ? error.message.trim() : String(error);
    throw new EsmxError(diagnose.optionsFailed(file, problem), { cause: error });
  }
  if (!isPlainObject(options)) {
    throw new EsmxError(diagnose.optionsFailed(file, 'it has no object as its default export.'));
  }
  const { root: own = '.' } = options;
  return { ...options, root: typeof own === 'string' ? path.resolve(root, own) : (own as never) };
}

function loaderFor(root: string): { file: string; jiti: Jiti } {
  const file = findEntry(root, 'node');
  if (!file) throw new EsmxError(diagnose.noOptions(optionsFileOf(root)));
  // An `import` would first scan its 200 kB for names, which takes as long as loading it.
  const { createJiti } = createRequire(import.meta.url)('jiti') as typeof import('jiti');
  const settings = { interopDefault: false, tsconfigPaths: true, sourceMaps: true };
  return { file, jiti: createJiti(file, settings) };
}

/** A module's `src/entry.node.ts` as the body of an async function of `exports` and `jitiImport`. */
export function compileOptions(root: string): string {
  const { file: filename, jiti } = loaderFor(root);
  const source = decodeText(readFileSync(filename));
  return jiti.transform({ source, filename, ts: /\.m?tsx?$/.test(filename), async: true });
}

/**
 * Evaluates a module's `src/entry.node.ts` afresh. `files` receives it and the TypeScript files
 * that it imports, even when loading fails.
 */
export async function loadSourceOptions(root: string, files?: Set<string>): Promise<EsmxOptions> {
  files?.add(optionsFileOf(root));
  const { file, jiti } = loaderFor(root);
  const before = new Set(Object.keys(jiti.cache));
  try {
    const source = decodeText(readFileSync(file));
    // By source, because jiti would hand a .js file to Node, which never reads one twice.
    return await load(root, file, () =>
      jiti.evalModule(source, { filename: file, async: true, forceTranspile: true }),
    );
  } finally {
    for (const loaded of Object.keys(jiti.cache)) {
      if (before.has(loaded) || loaded.split(path.sep).includes('node_modules')) continue;
      files?.add(path.resolve(loaded));
      delete jiti.cache[loaded];
    }
  }
}

/** Imports the options from a module's artifact, which needs neither its source nor a compiler. */
export async function loadBuiltOptions(root: string): Promise<EsmxOptions> {
  const file = path.join(root, 'dist', NODE_ENTRY);
  if (!existsSync(file)) throw new EsmxError(diagnose.notBuilt(file));
  return load(root, file, () => import(pathToFileURL(file).href));
}
