import { partOf } from '@esmx/import';
import type { LoaderContext } from '@rspack/core';

/** Stands before the import of a part. Rspack drops this if its name is not used, but never an external. */
export default function part(this: LoaderContext): string {
  const specifier = new URLSearchParams(this.resourceQuery).get('part') ?? '';
  return `export { ${partOf(specifier)?.name} } from ${JSON.stringify(specifier)};`;
}
