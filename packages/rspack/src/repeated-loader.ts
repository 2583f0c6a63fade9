import type { LoaderContext } from '@rspack/core';

/**
 * Whether this loader will get the source once more, and can leave its work until then. Vue's loader
 * copies a block's loaders into a new request, to which Rspack adds those with `enforce: 'post'` again.
 */
export function willRepeat({ loaders, loaderIndex }: LoaderContext<unknown>): boolean {
  const { request } = loaders[loaderIndex] ?? {};
  return loaders.slice(0, loaderIndex).some((later) => later.request === request);
}
