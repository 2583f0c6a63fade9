import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

const STYLESHEET = /\.(css|less|s[ac]ss|styl)$/;
const COMMENT = /\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm;
const BARE_IMPORT = /\b(?:import\s*|require\s*\(\s*)["']([^"']+)["'](?:\s*\))?/g;
const FORMALITY =
  /["']use strict["']|export\s*\{\s*\}|Object\.defineProperty\(exports, (?:["']__esModule|Symbol\.)[^)]*\)|[;\s]/g;

/** Saves reading the scripts that are plainly more than a list of imports. */
const MOST_BYTES = 16_000;

/**
 * Whether a script does nothing but import stylesheets, itself or through others of its kind. It
 * has no instance to share, so it is bundled as they would be.
 */
export function isStylesOnly(file: string, seen = new Set<string>()): boolean {
  if (seen.has(file)) return true;
  seen.add(file);
  try {
    if (statSync(file).size > MOST_BYTES) return false;
    const code = readFileSync(file, 'utf8').replace(COMMENT, '');
    if (code.replace(BARE_IMPORT, '').replace(FORMALITY, '') !== '') return false;
    return [...code.matchAll(BARE_IMPORT)].every(
      ([, request = '']) =>
        STYLESHEET.test(request) || isStylesOnly(createRequire(file).resolve(request), seen),
    );
  } catch {
    // What cannot be followed may be code.
    return false;
  }
}
