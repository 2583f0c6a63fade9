import type { LoaderContext } from '@rspack/core';

/** What `require()` of a shared package gets. The bare namespace would not even be callable. */
export default function requireShim(this: LoaderContext): string {
  const specifier = new URLSearchParams(this.resourceQuery).get('require');
  return `const all = require(${JSON.stringify(specifier)});
module.exports = 'module.exports' in all ? all['module.exports'] : { __esModule: true, ...all };`;
}
