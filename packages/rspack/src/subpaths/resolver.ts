import { type Compiler, rspack } from '@rspack/core';

type Resolve = (requests: string[]) => string | undefined;

/** Resolves as the compiler will. A subpath may be for `require` alone. */
export function resolverOf({ resolverFactory, options, context }: Compiler): Resolve {
  const { byDependency, ...common } = options.resolve;
  const resolvers = ['esm', 'commonjs'].map((kind) =>
    resolverFactory.get('normal', rspack.util.cleverMerge(common, byDependency?.[kind] ?? {})),
  );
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
