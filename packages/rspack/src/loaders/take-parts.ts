import path from 'node:path';
import type { BuildSide } from '@esmx/core/builder';
import type { LoaderContext, ResolveOptions } from '@rspack/core';

type Context = LoaderContext<{ side(): BuildSide }>;

async function rewrite(loader: Context, source: string): Promise<string> {
  const side = loader.getOptions().side();
  // A worker has no import map, and bundles its own copy.
  if (!side.taker || loader._module.layer === 'worker') return source;
  const find = loader.getResolve({ dependencyType: 'esm' } as ResolveOptions);
  const resolve = async (request: string, from: string): Promise<string | undefined> =>
    (await find(path.dirname(from), request)?.catch(() => undefined)) || undefined;
  return side.taker.rewrite(source, loader.resourcePath, resolve);
}

/** No line moves, so the source map stays as it is. */
export default function takeParts(this: Context, source: string, map?: string): void {
  const done = this.async();
  rewrite(this, source).then((code) => done(null, code, map), done);
}
