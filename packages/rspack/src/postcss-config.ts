import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '@esmx/core/builder';
import { createJiti, type Jiti } from 'jiti';
import type { AcceptedPlugin, ProcessOptions } from 'postcss';

export interface PostcssConfig {
  plugins: AcceptedPlugin[];
  options: Pick<ProcessOptions, 'parser' | 'syntax' | 'stringifier'>;
  /** The configuration's file, and the project's files that it imported. */
  files: string[];
}

type Named = [name: string, options?: unknown];

/** As people write it: for PostCSS's own tools, for webpack or for Next.js. */
interface Written {
  plugins?: Record<string, unknown> | (AcceptedPlugin | Named | string | false | undefined)[];
  [option: string]: unknown;
}

async function evaluate(file: string, jiti: Jiti): Promise<unknown> {
  const text = decodeText(readFileSync(file));
  if (path.basename(file) === 'package.json') return JSON.parse(text).postcss;
  if (file.endsWith('.json')) return JSON.parse(text);
  if (!/\.[cm]?[jt]s$/.test(file)) return (await import('yaml')).parse(text);
  // By source, because jiti would hand a .js file to Node, which never reads one twice.
  const all = await jiti.evalModule(text, { filename: file, async: true, forceTranspile: true });
  return (all as { default?: unknown }).default ?? all;
}

async function pluginsOf({ plugins = [] }: Written, jiti: Jiti): Promise<AcceptedPlugin[]> {
  const listed = Array.isArray(plugins) ? plugins : Object.entries(plugins);
  const loaded: AcceptedPlugin[] = [];
  for (const item of listed) {
    const [plugin, options] = Array.isArray(item) ? item : [item];
    if (!plugin || options === false) continue;
    const found = (
      typeof plugin === 'string' ? await jiti.import(plugin, { default: true }) : plugin
    ) as AcceptedPlugin & ((options: unknown) => AcceptedPlugin);
    const hasOptions = typeof options === 'object' && Object.keys(options ?? {}).length > 0;
    loaded.push(hasOptions ? found(options) : found);
  }
  return loaded;
}

/** Reads a configuration afresh. Plugins that it names are found from its own folder. */
export async function loadPostcssConfig(
  file: string,
  context: { cwd: string; env: string },
): Promise<PostcssConfig> {
  const jiti = createJiti(file);
  const before = new Set(Object.keys(jiti.cache));
  const value = await evaluate(file, jiti);
  const given = { ...context, mode: context.env, options: {} };
  const written: Written = (typeof value === 'function' ? await value(given) : value) ?? {};
  const options: Record<string, unknown> = {};
  for (const key of ['parser', 'syntax', 'stringifier']) {
    const own = written[key];
    if (own)
      options[key] = typeof own === 'string' ? await jiti.import(own, { default: true }) : own;
  }
  const plugins = await pluginsOf(written, jiti);
  const imported = Object.keys(jiti.cache).filter(
    (each) => !before.has(each) && !each.split(/[\\/]/).includes('node_modules'),
  );
  for (const each of imported) delete jiti.cache[each];
  return { plugins, options, files: [file, ...imported] };
}
