import type { LoaderContext } from '@rspack/core';

export interface RewriteOptions {
  rewrite(source: string, file: string): string;
}

/** For a change that moves no line, so that the source map stays as it is. */
export default function rewrite(
  this: LoaderContext<RewriteOptions>,
  source: string,
  map?: string,
): void {
  this.callback(null, this.getOptions().rewrite(source, this.resourcePath), map);
}
