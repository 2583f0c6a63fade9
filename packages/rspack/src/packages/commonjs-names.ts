import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { init, parse } from 'cjs-module-lexer';

const PATIENCE = 10_000;

/** React spells out every export, and starting a thread for each of its files slows a build. */
const SPELLED_OUT = /[\\/]node_modules[\\/]react(-dom)?[\\/][\w.-]+$/;

const EVALUATE = `
const { parentPort, workerData } = require('node:worker_threads');
const value = require(workerData);
const isBag = typeof value === 'function' || (typeof value === 'object' && !Array.isArray(value));
parentPort.postMessage(isBag && value ? Object.keys(value) : []);`;

/** A package that cannot run here, as one for browsers may not, gives no names. */
function evaluatedNames(file: string, mode: string): Promise<string[]> {
  const env = { ...process.env, NODE_ENV: mode };
  const options = { eval: true, workerData: file, env, execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(EVALUATE, options);
  const timer = setTimeout(() => worker.terminate(), PATIENCE);
  return new Promise<string[]>((resolve) => {
    worker.once('message', resolve);
    for (const failure of ['error', 'exit']) worker.on(failure, () => resolve([]));
  }).finally(() => {
    clearTimeout(timer);
    void worker.terminate();
  });
}

function lexedNames(file: string, seen: Set<string>): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { exports, reexports } = parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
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

const found = new Map<string, Promise<string[]>>();

/**
 * The names that a CommonJS file exports. Reading it misses those that are made by code, as
 * lodash's are; running it misses those of other platforms. So this does both.
 */
export function commonJsNames(file: string, source: string, mode: string): Promise<string[]> {
  const key = `${mode} ${file} ${source.length}`;
  let names = found.get(key);
  if (!names) {
    const evaluating = SPELLED_OUT.test(file) ? [] : evaluatedNames(file, mode);
    names = Promise.all([evaluating, init()]).then(([evaluated]) => {
      const all = new Set([...lexedNames(file, new Set()), ...evaluated]);
      return [...all].filter((name) => /^[A-Za-z_$][\w$]*$/.test(name)).sort();
    });
    found.set(key, names);
  }
  return names;
}
