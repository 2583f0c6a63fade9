import path from 'node:path';
import { type Compiler, rspack } from '@rspack/core';

type Resolve = (requests: string[]) => string | undefined;

type Resolver = ReturnType<Compiler['resolverFactory']['get']>;

function resolverFor(kind: string, { resolverFactory, options }: Compiler): Resolver {
  const { byDependency, ...common } = options.resolve;
  return resolverFactory.get('normal', rspack.util.cleverMerge(common, byDependency?.[kind] ?? {}));
}

/** Resolves an `import` in any file as the compiler will. */
export function importResolverOf(
  compiler: Compiler,
): (request: string, from: string) => Promise<string | undefined> {
  const resolver = resolverFor('esm', compiler);
  return async (request, from) => {
    try {
      return resolver.resolveSync({}, path.dirname(from), request) || undefined;
    } catch {
      return undefined;
    }
  };
}

/** Resolves from the module's folder. A subpath may be for `require` alone. */
export function resolverOf(compiler: Compiler): Resolve {
  const { context } = compiler;
  const resolvers = ['esm', 'commonjs'].map((kind) => resolverFor(kind, compiler));
  const attempts = function* (requests: string[]): Generator<string | false> {
    for (const resolver of resolvers) {
      for (const request of requests) {
        try {
          yield resolver.resolveSync({}, context, request);
        } catch {
          // The next spelling may do.
        }
      }
    }
  };
  return (requests) => {
    for (const file of attempts(requests)) if (file) return file;
    return undefined;
  };
}
