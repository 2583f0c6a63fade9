import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Exports, initSync, parse } from 'cjs-module-lexer';
import { perFile } from '../../disk/per-file.ts';

const require = createRequire(import.meta.url);

/** The lexer's WebAssembly build takes 15 ms to start, which only this many characters repay. */
const LARGE = 100_000;

function parseCommonJs(source: string): Exports {
  // `require` gets its JavaScript build.
  if (source.length < LARGE)
    return (require('cjs-module-lexer') as { parse: typeof parse }).parse(source);
  initSync();
  return parse(source);
}

const MENTION = /(?<![\w$])exports(?![\w$])(?:\.([\w$]+)(\s*=)?)?/g;

/**
 * The names of a file that only ever says `exports.name`, as bundlers' output does. Such files are
 * large, and the search takes a tenth of the lexer's time.
 */
function plainNames(source: string): string[] | undefined {
  const names: string[] = [];
  for (const { 1: name, 2: isAssigned, index } of source.matchAll(MENTION)) {
    if (!name) return undefined;
    if (!isAssigned) continue;
    // After anything else, it may be in a string or a comment, or another object's member.
    if (!/^\s*$/.test(source.slice(source.lastIndexOf('\n', index) + 1, index))) return undefined;
    names.push(name);
  }
  // With none, it may pass on another file's through a helper.
  return names.length > 0 ? names : undefined;
}

/** What a CommonJS file's text says that it exports, and which files it passes on. */
export const lexCommonJs = perFile((file): Exports => {
  const bytes = readFileSync(file);
  // Only ASCII names are used, and Latin-1 is the quicker to decode.
  const exports = plainNames(bytes.toString('latin1'));
  return exports
    ? { exports, reexports: [] }
    : parseCommonJs(bytes.toString().replace(/^\uFEFF/, ''));
});
