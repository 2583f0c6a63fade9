import { existsSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { EsmxError } from '@esmx/core';
import { encodingProblems, publicFolder } from '@esmx/core/builder';
import {
  type ConfigEnv,
  createLogger,
  type InlineConfig,
  type Logger,
  loadConfigFromFile,
  loadEnv,
  mergeConfig,
  type UserConfig,
} from 'vite';
import type { Job } from './job.ts';
import { configProblem } from './problems.ts';

/** The module's Vite settings, with those that tie them to the module. */
export interface Settings {
  config: InlineConfig;
  /** The files that they came from, or would have. */
  inputs: string[];
}

const NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((ending) => `vite.config.${ending}`);

/** Where the config may be, in the order in which Vite looks. */
export function configPlaces({ esmx, options: { configFile } }: Job): string[] {
  const names = configFile === false ? [] : configFile ? [configFile] : NAMES;
  return names.map((name) => path.resolve(esmx.root, name));
}

const said = new WeakMap<object, Set<string>>();

/** Errors come back as problems, and warnings are said once for both sides. */
function loggerOf({ esmx }: Job): Logger {
  const before = said.get(esmx) ?? new Set<string>();
  said.set(esmx, before);
  const warn = (message: string): void => {
    const text = stripVTControlCharacters(message).trim();
    if (text && !before.has(text)) console.warn(`[esmx] Warning in ${esmx.name}: ${text}`);
    before.add(text);
  };
  return { ...createLogger('silent'), warn, warnOnce: warn };
}

async function read(job: Job, env: ConfigEnv, inputs: string[]): Promise<UserConfig> {
  const { esmx, options } = job;
  const file = options.configFile ? inputs[0] : inputs.find((place) => existsSync(place));
  const misread = encodingProblems(file ? [file] : [], esmx);
  if (misread.length > 0) throw new EsmxError(misread);
  try {
    const loaded = file ? await loadConfigFromFile(env, file, esmx.root, 'silent') : undefined;
    inputs.push(...(loaded?.dependencies ?? []).map((each) => path.resolve(each)));
    return mergeConfig(loaded?.config ?? {}, (await options.config?.(env)) ?? {});
  } catch (error) {
    throw new EsmxError(configProblem(error, file, esmx));
  }
}

/** Core reads the usual variables. These are the ones that `envDir` and `envPrefix` add. */
function extraVariables(
  user: UserConfig,
  root: string,
  mode: string,
): { define: Record<string, string>; files: string[] } {
  if (!user.envDir && !user.envPrefix) return { define: {}, files: [] };
  const folder = path.resolve(root, user.envDir || '.');
  const variables = Object.entries(loadEnv(mode, folder, user.envPrefix));
  const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`];
  return {
    define: Object.fromEntries(
      variables.map(([name, value]) => [`import.meta.env.${name}`, JSON.stringify(value)]),
    ),
    files: names.map((name) => path.join(folder, name)),
  };
}

/** Reads the config anew, as Vite does for each build: plugins keep state. */
export async function loadSettings(job: Job, env: Omit<ConfigEnv, 'mode'>): Promise<Settings> {
  const { esmx, plan } = job;
  const inputs = configPlaces(job);
  const user = await read(job, { ...env, mode: plan.mode, isPreview: false }, inputs);
  const root = path.resolve(esmx.root, user.root ?? '.');
  const { define, files } = extraVariables(user, root, plan.mode);
  const logger = loggerOf(job);
  if (user.publicDir && path.resolve(root, user.publicDir) !== publicFolder(esmx.root)) {
    logger.warn(
      `publicDir is "${user.publicDir}", but Esmx serves only public/. Move the files there, or link to them.`,
    );
  }
  const config: InlineConfig = {
    ...user,
    root,
    mode: plan.mode,
    configFile: false,
    envDir: false,
    publicDir: publicFolder(esmx.root),
    define: { ...define, ...user.define },
    // At any more, a build draws its progress over that of the others.
    logLevel: 'warn',
    customLogger: logger,
    clearScreen: false,
  };
  return { config, inputs: [...inputs, ...files] };
}
