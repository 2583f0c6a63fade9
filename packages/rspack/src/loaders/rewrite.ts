import type { LoaderContext } from '@rspack/core';
import { willRepeat } from '../repeated-loader.ts';

export interface RewriteOptions {
  rewrite(source: string, file: string): string;
}

/** For a change that moves no line, so that the source map stays as it is. */
export default function rewrite(
  this: LoaderContext<RewriteOptions>,
  source: string,
  map?: string,
): void {
  const { rewrite } = this.getOptions();
  this.callback(null, willRepeat(this) ? source : rewrite(source, this.resourcePath), map);
}
