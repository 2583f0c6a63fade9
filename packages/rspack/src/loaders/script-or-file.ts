import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { LoaderContext } from '@rspack/core';

export const raw = true;

/**
 * Runs after a user's loaders for an image or the like. Only their result tells whether they make
 * a script of it, as SVGR does, or a better file, as an optimizer does.
 */
export default function scriptOrFile(
  this: LoaderContext<{ wanted: 'script' | 'file' }>,
  content: Buffer,
): Buffer | string {
  const text = content.toString();
  const isScript = !/^\s*<|\0/.test(text) && /\bexports?\b/.test(text);
  if (this.getOptions().wanted === 'file')
    return isScript ? readFileSync(this.resourcePath) : content;
  const query = this.resourceQuery ? `${this.resourceQuery}&url` : '?url';
  const request = `./${path.basename(this.resourcePath)}${query}`;
  return isScript ? content : `export { default } from ${JSON.stringify(request)};`;
}
