import { rspack } from '@rspack/core';
import { onOwnScripts } from '../own-scripts.ts';
import type { Feature } from '../target.ts';

/** `import.meta.hot`. Where there are no hot updates it is undefined, and its branch is dropped. */
export const hotContext: Feature = (config, { esmx, hot }) => {
  config.plugins.push(new rspack.DefinePlugin({ 'import.meta.hot': 'undefined' }));
  if (hot) config.module.rules.push(onOwnScripts(esmx.root, 'hot-context', {}));
};
