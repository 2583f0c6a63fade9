import { type Compiler, rspack } from '@rspack/core';
import type { VariablesOptions } from '../loaders/variables.ts';
import { onOwnScripts } from '../own-scripts.ts';
import type { Feature, Target } from '../target.ts';
import { warn } from '../warnings.ts';

/** By name, the code that gives a value. */
type Codes = Record<string, string>;

function codesOf({ plan }: Target, prefix: RegExp): Codes {
  const entries = Object.entries(plan.conventions.variables).filter(([name]) => prefix.test(name));
  return Object.fromEntries(entries.map(([name, value]) => [name, JSON.stringify(value)]));
}

/** Root-relative, as the server writes it. Every script lies in the module's own folder. */
const FOLDER_OF_SCRIPT = `((url) => url.origin === location.origin ? url.pathname : url.href)(new URL('.', import.meta.url))`;

function baseUrl({ esmx, plan, env }: Target): string {
  if (plan.isSite) return '"/"';
  if (env === 'client') return FOLDER_OF_SCRIPT;
  return JSON.stringify(`${plan.manifest.basePlaceholder ?? ''}/${esmx.name}/`);
}

function importMetaEnv(target: Target): Codes {
  const { plan, env, production } = target;
  return {
    ...codesOf(target, /^(VITE|PUBLIC)_/),
    MODE: JSON.stringify(plan.mode),
    DEV: String(!production),
    PROD: String(production),
    SSR: String(env === 'server'),
    BASE_URL: baseUrl(target),
  };
}

/** `entry.node.ts` reads the environment that it runs in, as it does before it is bundled. */
function processEnv(target: Target): Codes {
  if (target.buildTarget === 'node') return {};
  return codesOf(target, /^REACT_APP_/);
}

/** All that `definePlugin`, a `config` hook and its plugins have defined. Theirs wins. */
function definedIn(compiler: Compiler): Record<string, unknown> {
  const plugins = compiler.__internal__builtinPlugins.filter(({ name }) => name === 'DefinePlugin');
  return Object.assign({}, ...plugins.map(({ options }) => options));
}

function membersOf(object: string, defined: Record<string, unknown>): Record<string, unknown> {
  const members = Object.entries(defined).filter(([key]) => key.startsWith(`${object}.`));
  return Object.fromEntries(members.map(([key, code]) => [key.slice(object.length + 1), code]));
}

function fieldsOf(codes: Record<string, unknown>): string {
  const text = (code: unknown): unknown => (typeof code === 'object' ? JSON.stringify(code) : code);
  return Object.entries(codes)
    .map(([name, code]) => `${JSON.stringify(name)}: ${text(code)}`)
    .join(', ');
}

function prefixed(object: string, codes: Codes): Codes {
  return Object.fromEntries(
    Object.entries(codes).map(([name, code]) => [`${object}.${name}`, code]),
  );
}

/** Defines what nobody else has, and tells the loader the names that then have a value. */
function define(compiler: Compiler, target: Target, known: VariablesOptions['known']): void {
  const defined = definedIn(compiler);
  const constants: Record<string, unknown> = {
    'import.meta.env.SSR': String(target.env === 'server'),
  };
  if (!('import.meta.env' in defined)) {
    const all = { ...importMetaEnv(target), ...membersOf('import.meta.env', defined) };
    constants['import.meta.env'] = all;
    known['import.meta.env'] = Object.keys(all);
  }
  if (!('process.env' in defined || 'process' in defined)) {
    const own = processEnv(target);
    Object.assign(constants, prefixed('process.env', own));
    // A server has the real one. A page may have made its own.
    if (target.env === 'client') {
      const NODE_ENV = JSON.stringify(compiler.options.optimization.nodeEnv || target.plan.mode);
      const all = { NODE_ENV, ...own, ...membersOf('process.env', defined) };
      constants['process.env'] = `({ ...globalThis.process?.env, ${fieldsOf(all)} })`;
      known['process.env'] = Object.keys(all);
    }
  }
  const open = Object.entries(constants).filter(([key]) => !(key in defined));
  new rspack.DefinePlugin(Object.fromEntries(open) as Codes).apply(compiler);
}

/** `import.meta.env`, and `process.env.REACT_APP_*`. */
export const variables: Feature = (config, target) => {
  const { esmx, env } = target;
  const options: VariablesOptions = {
    known: {},
    filled: env === 'server' ? fieldsOf(processEnv(target)) : '',
    report: env === 'client' ? (problem) => warn(esmx, problem) : undefined,
  };
  config.module.rules.push(onOwnScripts(esmx.root, 'variables', options));
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.afterPlugins.tap('esmx-variables', () =>
      define(compiler, target, options.known),
    );
  });
};
