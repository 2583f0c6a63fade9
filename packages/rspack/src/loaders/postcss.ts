import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { LoaderContext } from '@rspack/core';
import postcss, { CssSyntaxError, type Message } from 'postcss';
import { loadPostcssConfig, type PostcssConfig } from '../postcss-config.ts';

export interface PostcssOptions {
  file: string;
  root: string;
}

type Context = LoaderContext<PostcssOptions>;

/** Each compilation reads the configuration once, and only if it has a stylesheet to process. */
const configs = new WeakMap<object, Promise<PostcssConfig>>();

function configOf(loader: Context): Promise<PostcssConfig> {
  const { file, root } = loader.getOptions();
  const config =
    configs.get(loader._compilation) ??
    loadPostcssConfig(file, { cwd: root, env: loader.mode ?? 'production' }).catch((error) => {
      const problem = error instanceof Error ? error.message : String(error);
      throw new Error(`PostCSS configuration ${file}: ${problem}`);
    });
  configs.set(loader._compilation, config);
  return config;
}

/** What a build writes must not count among what it reads, or it would never be up to date. */
function isOutput(file: string, root: string): boolean {
  return /^(dist|\.dist-[^\\/]*|node_modules[\\/]\.cache)([\\/]|$)/.test(path.relative(root, file));
}

/** A folder that holds the module holds its output too, so its other folders stand for it. */
function sourceFolders(folder: string, root: string): string[] {
  if (isOutput(folder, root)) return [];
  if (path.relative(folder, root).startsWith('..')) return [folder];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
    .flatMap(({ name }) => sourceFolders(path.join(folder, name), root));
}

function follow(loader: Context, { type, file, dir }: Message): void {
  const { root } = loader.getOptions();
  if (type === 'dependency' && !isOutput(file, root)) loader.addDependency(file);
  if (type !== 'dir-dependency') return;
  for (const folder of sourceFolders(dir, root)) loader.addContextDependency(folder);
}

async function run(loader: Context, source: string): Promise<string> {
  loader.addDependency(loader.getOptions().file);
  const { plugins, options, files } = await configOf(loader);
  for (const file of files) loader.addDependency(file);
  // Tailwind keeps what it knows by this name, and a component may have several blocks.
  const from = loader.resourcePath + loader.resourceQuery;
  const result = await postcss(plugins).process(source, { ...options, from, map: false });
  for (const warning of result.warnings()) loader.emitWarning(new Error(warning.text));
  for (const message of result.messages) follow(loader, message);
  return result.css;
}

/** Runs the module's own PostCSS configuration. */
export default async function postcssLoader(this: Context, source: string): Promise<string> {
  try {
    return await run(this, source);
  } catch (error) {
    if (!(error instanceof CssSyntaxError)) throw error;
    const { file, reason, line, column } = error;
    // It may be an imported file that is wrong, and mending that must compile this one again.
    if (file && !file.includes('?')) this.addDependency(file);
    throw new Error(line ? `${reason} (${line}:${column})` : reason);
  }
}
