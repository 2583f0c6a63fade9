import type { LoaderContext } from '@rspack/core';

/**
 * Whether this loader has been over the source already. Vue's loader copies a block's loaders into
 * a new request, to which Rspack adds those with `enforce: 'post'` once more.
 */
export function isRepeated({ loaders, loaderIndex }: LoaderContext<unknown>): boolean {
  const { request } = loaders[loaderIndex] ?? {};
  return loaders.slice(loaderIndex + 1).some((earlier) => earlier.request === request);
}
