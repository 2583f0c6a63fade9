import type { BuildSide } from '../side.ts';
import { type VariablesOptions, withVariables } from './variables.ts';

/** By name, the code that gives a value. */
type Codes = Record<string, string>;

function codesOf({ plan }: BuildSide, prefix: RegExp): Codes {
  const entries = Object.entries(plan.conventions.variables).filter(([name]) => prefix.test(name));
  return Object.fromEntries(entries.map(([name, value]) => [name, JSON.stringify(value)]));
}

function importMetaEnv(side: BuildSide): Codes {
  const { plan, env } = side;
  const production = plan.mode === 'production';
  return {
    ...codesOf(side, /^(VITE|PUBLIC)_/),
    MODE: JSON.stringify(plan.mode),
    DEV: String(!production),
    PROD: String(production),
    SSR: String(env === 'server'),
    BASE_URL: plan.isSite ? '"/"' : side.folderUrl,
  };
}

/** `entry.node.ts` reads the environment that it runs in, as it does before it is bundled. */
function processEnv(side: BuildSide): Codes {
  if (side.buildTarget === 'node') return {};
  return codesOf(side, /^REACT_APP_/);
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

/** How a builder supplies `import.meta.env` and `process.env.REACT_APP_*`. */
export interface Variables {
  /** For the bundler to replace: an expression, to its code or to the code of each of its members. */
  constants: Record<string, string | Record<string, unknown>>;
  /** Deals with the other names in one of the module's own scripts. No line moves. */
  rewrite(source: string, file: string): string;
}

/** `defined` is what the user's settings replace, which wins. */
export function variablesOf(
  side: BuildSide,
  defined: Record<string, unknown>,
  nodeEnv: string = side.plan.mode,
): Variables {
  const isClient = side.env === 'client';
  const own = processEnv(side);
  const known: VariablesOptions['known'] = {};
  const constants: Variables['constants'] = { 'import.meta.env.SSR': String(!isClient) };
  if (!('import.meta.env' in defined)) {
    const all = { ...importMetaEnv(side), ...membersOf('import.meta.env', defined) };
    constants['import.meta.env'] = all;
    known['import.meta.env'] = Object.keys(all);
  }
  if (!('process.env' in defined || 'process' in defined)) {
    Object.assign(constants, prefixed('process.env', own));
    // A server has the real one. A page may have made its own.
    if (isClient) {
      const all = {
        NODE_ENV: JSON.stringify(nodeEnv),
        ...own,
        ...membersOf('process.env', defined),
      };
      constants['process.env'] = `({ ...globalThis.process?.env, ${fieldsOf(all)} })`;
      known['process.env'] = Object.keys(all);
    }
  }
  const options: VariablesOptions = isClient
    ? { known, filled: '', report: (problem) => side.warn(problem) }
    : { known, filled: fieldsOf(own) };
  return {
    constants: Object.fromEntries(Object.entries(constants).filter(([key]) => !(key in defined))),
    rewrite: (source, file) => withVariables(source, file, options),
  };
}
