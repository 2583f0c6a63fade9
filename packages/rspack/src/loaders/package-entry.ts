import path from 'node:path';
import type { BuildSide } from '@esmx/core/builder';
import type { LoaderContext, ResolveOptions } from '@rspack/core';

/** Writes the entry of a `pkg:` export or of a subpath. */
export default async function packageEntry(
  this: LoaderContext<{ side(): BuildSide }>,
): Promise<string> {
  const side = this.getOptions().side();
  const query = new URLSearchParams(this.resourceQuery);
  const specifier = query.get('package') ?? '';
  // The running server supplies core.
  if (specifier === '@esmx/core') return "export * from '@esmx/core';";
  const resolve = this.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  const subpath = side.subpaths.get(query.get('subpath') ?? '');
  const file = subpath?.file ?? ((await resolve(this.rootContext, specifier)) as string);
  this.addDependency(file);
  return side.packageEntry({
    file,
    isListed: !subpath,
    resolve: async (request, from) =>
      (await resolve(path.dirname(from), request)?.catch(() => undefined)) || undefined,
  });
}
