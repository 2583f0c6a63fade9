import type { LoaderContext } from '@rspack/core';

/** What `require()` of a shared package gets. The bare namespace would not even be callable. */
export default function requireShim(this: LoaderContext): string {
  const query = new URLSearchParams(this.resourceQuery);
  const [specifier, member] = ['require', 'member'].map((key) => JSON.stringify(query.get(key)));
  if (query.has('member')) return `module.exports = require(${specifier})[${member}];`;
  return `const all = require(${specifier});
const live = (name) => [name, { enumerable: true, get: () => all[name] }];
module.exports = 'module.exports' in all
  ? all['module.exports']
  : Object.defineProperties({ __esModule: true }, Object.fromEntries(Object.keys(all).map(live)));`;
}
