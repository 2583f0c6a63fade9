import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { decodeText } from '../../disk/json-file.ts';

/** By prefix, a variable says that browsers may see it. Any other may be a secret. */
const PUBLIC = /^(VITE_|PUBLIC_|REACT_APP_)/;

/** `\$`, `$NAME`, `${NAME}`, and `${NAME:-fallback}`, whose fallback may hold a reference. */
const REFERENCE = /\\\$|\$([A-Za-z_]\w*)|\$\{(\w+)(?:(:?-)((?:[^{}]|\{[^{}]*\})*))?\}/g;

/** Each overrides those before it. */
export function envFiles(root: string, mode: string): string[] {
  const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`];
  return names.map((name) => path.join(root, name));
}

function readEnvFile(file: string): [string, string][] {
  // Python's virtual environments are often folders of this name.
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const { parse } = createRequire(import.meta.url)('dotenv') as typeof import('dotenv');
  const entries = Object.entries(parse(decodeText(readFileSync(file))));
  const [garbled] =
    entries.find(([name, value]) => PUBLIC.test(name) && value.includes('\uFFFD')) ?? [];
  if (!garbled) return entries;
  throw new EsmxError({
    code: 'BAD_ENCODING',
    file,
    cause: `The value of ${garbled} is not UTF-8.`,
    remedy: 'Save the file as UTF-8.',
  });
}

/**
 * The variables that a module's code may hold, from its files and from `env`, which wins.
 * The environment is left as it is, so that nothing reaches another module.
 */
export function readVariables(
  root: string,
  mode: string,
  env: Readonly<NodeJS.ProcessEnv>,
): Record<string, string> {
  const written = new Map(envFiles(root, mode).flatMap(readEnvFile));
  // On demand and not in order, since a later file may hold what an earlier one refers to.
  const lookUp = (name: string, asking: string[]): string | undefined => {
    if (Object.hasOwn(env, name)) return env[name];
    const text = asking.includes(name) ? undefined : written.get(name);
    return text && expand(text, [...asking, name]);
  };
  const expand = (text: string, asking: string[]): string =>
    text.replace(REFERENCE, (all, bare?: string, braced = '', operator = '', fallback = '') => {
      if (all === '\\$') return '$';
      const value = lookUp(bare ?? braced, asking);
      const isMissing = operator === ':-' ? !value : value === undefined;
      return isMissing ? expand(fallback, asking) : (value ?? '');
    });
  const names = [...written.keys(), ...Object.keys(env)].filter((name) => PUBLIC.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, lookUp(name, []) ?? '']));
}
