import path from 'node:path';
import type { LoaderContext } from '@rspack/core';

export const raw = true;

/**
 * Stands for a native addon, which no bundle can hold, and so fails as a missing one does. Many
 * packages only try theirs, and go on without it. A user's loader may have made a script of it.
 */
export default function absentAddon(this: LoaderContext, content: Buffer): Buffer | string {
  if (!content.includes(0)) return content;
  const message = `[READS_OWN_FILES] The native addon ${path.basename(this.resourcePath)} is not in the bundle. List its package in modules.external.`;
  return `throw new Error(${JSON.stringify(message)});`;
}
