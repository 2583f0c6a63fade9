import { fragmentAt } from '@esmx/core/builder';
import type { LoaderContext } from '@rspack/core';

/** Gives a large module of a package as an index of its fragments, or one of those. */
export default function fragment(this: LoaderContext, source: string): string {
  return fragmentAt(this.resourcePath + this.resourceQuery) ?? source;
}
