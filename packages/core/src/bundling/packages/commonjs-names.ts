import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { lexCommonJs } from './commonjs-lexer.ts';

const PATIENCE = 10_000;

/** React spells out every export, and starting a thread for each of its files slows a build. */
const SPELLED_OUT = /[\\/]node_modules[\\/]react(-dom)?[\\/][\w.-]+$/;

const EVALUATE = `
const { parentPort, workerData } = require('node:worker_threads');
for (const file of workerData) {
  try {
    const value = require(file);
    const isBag = typeof value === 'function' || (typeof value === 'object' && !Array.isArray(value));
    if (isBag && value) parentPort.postMessage([file, Object.keys(value)]);
  } catch {}
}
parentPort.postMessage(null);`;

/** A file that cannot run here, as one for browsers may not, gives no names. */
async function evaluatedNames(files: string[], mode: string): Promise<Map<string, string[]>> {
  const names = new Map<string, string[]>();
  if (files.length === 0) return names;
  const env = { ...process.env, NODE_ENV: mode };
  const options = { eval: true, workerData: files, env, execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(EVALUATE, options);
  const timer = setTimeout(() => worker.terminate(), PATIENCE);
  await new Promise<void>((resolve) => {
    worker.on('message', (found: [string, string[]] | null) => {
      if (!found) return resolve();
      names.set(...found);
      timer.refresh();
    });
    for (const failure of ['error', 'exit']) worker.on(failure, () => resolve());
  });
  clearTimeout(timer);
  void worker.terminate();
  return names;
}

function lexedNames(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { exports, reexports } = lexCommonJs(file);
  return exports.concat(
    reexports.flatMap((request) => {
      try {
        return lexedNames(createRequire(file).resolve(request), seen);
      } catch {
        // A branch for another platform may name a file that is not there.
        return [];
      }
    }),
  );
}

function usable(names: string[]): string[] {
  const isUsable = (name: string): boolean =>
    /^[A-Za-z_$][\w$]*$/.test(name) && name !== 'default' && name !== '__esModule';
  return [...new Set(names)].filter(isUsable).sort();
}

/** Both sides ask for the same names, at the same time. */
const found = new Map<string, Promise<Map<string, string[]>>>();

function evaluatedOnce(files: string[], mode: string): Promise<Map<string, string[]>> {
  const key = [mode, ...files.map((file) => `${file} ${statSync(file).mtimeMs}`)].join();
  const names = found.get(key) ?? evaluatedNames(files, mode);
  found.set(key, names);
  return names;
}

/**
 * The names that a CommonJS file exports. Reading it misses those that are made by code, as
 * lodash's are; running it misses those of other platforms. So this does both.
 */
export async function commonJsNames(file: string, mode: string): Promise<string[]> {
  const evaluated = await evaluatedOnce(SPELLED_OUT.test(file) ? [] : [file], mode);
  return usable([...lexedNames(file), ...(evaluated.get(file) ?? [])]);
}

/** Whether a file exports one value that may have names, which only running it would show. */
function hidesNames(file: string): boolean {
  const source = readFileSync(file, 'utf8');
  const [, value] = /\bmodule\.exports\s*=\s*([\w$]+|\S)/.exec(source) ?? [];
  if (!value || SPELLED_OUT.test(file)) return false;
  const isFunction = /^(function|class)$/.test(value) || source.includes(`function ${value}(`);
  return (
    !isFunction || new RegExp(`\\b${value.replaceAll('$', '\\$')}\\.\\w+\\s*=[^=]`).test(source)
  );
}

/** The same for files that nobody listed. Any might be a script, so few are run. */
export async function subpathNames(files: string[], mode: string): Promise<Map<string, string[]>> {
  const lexed = new Map(files.map((file) => [file, readable(file)]));
  const hiding = [...lexed.keys()].filter(hidesNames);
  const evaluated = await evaluatedOnce(hiding.sort(), mode);
  return new Map(
    [...lexed].map(([file, names]) => [file, usable([...names, ...(evaluated.get(file) ?? [])])]),
  );
}

function readable(file: string): string[] {
  try {
    return lexedNames(file);
  } catch {
    // The compiler leaves such a subpath out.
    return [];
  }
}
