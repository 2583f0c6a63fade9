import { absentAddon } from '@esmx/core/builder';
import type { LoaderContext } from '@rspack/core';

export const raw = true;

/** A user's loader may have made a script of the addon. */
export default function addon(this: LoaderContext, content: Buffer): Buffer | string {
  return content.includes(0) ? absentAddon(this.resourcePath) : content;
}
