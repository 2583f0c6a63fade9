import { REQUIRED_VALUE } from '@esmx/core/builder';
import type { LoaderContext } from '@rspack/core';

/** What `require()` of a shared package gets. */
export default function requireShim(this: LoaderContext): string {
  const query = new URLSearchParams(this.resourceQuery);
  const [specifier, member] = ['require', 'member'].map((key) => JSON.stringify(query.get(key)));
  if (query.has('member')) return `module.exports = require(${specifier})[${member}];`;
  return `const all = require(${specifier});
module.exports = ${REQUIRED_VALUE};`;
}
